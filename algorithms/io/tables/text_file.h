#pragma once

#include <string>

namespace orestat {

enum class Encoding { kDetect, kUtf8, kUtf16, kGbk, kWindows1252, kWindows1251 };

struct DecodedText {
  /// UTF-8, with every line ending as \n.
  std::string text;
  std::string encoding;
  /// The encoding was a judgement between code pages, not marked or proven.
  bool guessed = false;
};

/// Throws an Error for bytes that are not text.
DecodedText decodeText(const std::string& bytes, Encoding encoding, const std::string& name);

/// Refuses at once a file of more than `limit` bytes.
std::string readBytes(const std::string& path, std::size_t limit);

/// A small file such as a model, however it was saved.
std::string readSmallText(const std::string& path);

}  // namespace orestat
