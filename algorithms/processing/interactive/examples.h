#pragma once

#include <string>
#include <string_view>

namespace orestat {

/// What a dialog shows in grey while a box is empty: an example of its text, or what an empty
/// number stands for. Empty if there is nothing to show. It goes by name, so it serves the
/// workflows too.
std::string hintForEmptyBox(std::string_view parameter);

}  // namespace orestat
