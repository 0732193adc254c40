#include "system/files.h"

#ifdef _WIN32
#include <windows.h>
#endif
#ifdef __APPLE__
#include <strings.h>
#endif

namespace orestat {

namespace fs = std::filesystem;

fs::path pathOf(const std::string& utf8) { return std::u8string(utf8.begin(), utf8.end()); }

std::string utf8Of(const fs::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

bool sameFile(const std::string& one, const std::string& other) {
  std::error_code ignored;
  const auto full = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(pathOf(path), ignored), ignored);
  };
  return fs::equivalent(pathOf(one), pathOf(other), ignored) ||
         (!full(one).empty() && sameSpelling(full(one), full(other)));
}

#ifdef _WIN32

bool sameSpelling(const fs::path& one, const fs::path& other) {
  return CompareStringOrdinal(fs::path(one).make_preferred().c_str(), -1,
                              fs::path(other).make_preferred().c_str(), -1, TRUE) == CSTR_EQUAL;
}

// Renaming needs the right to delete, which each program that has the file open must have shared.
bool isHeldOpen(const fs::path& file) {
  HANDLE handle =
      CreateFileW(file.c_str(), DELETE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                  nullptr, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (handle == INVALID_HANDLE_VALUE) return GetLastError() == ERROR_SHARING_VIOLATION;
  CloseHandle(handle);
  return false;
}

void hideFolder(const fs::path& folder) {
  SetFileAttributesW(folder.c_str(), FILE_ATTRIBUTE_HIDDEN);
}

std::string messageOf(const std::error_code& failure) {
  constexpr int kLongest = 1024;
  std::wstring wide(kLongest, L'\0');
  const std::string narrow = failure.message();
  wide.resize(MultiByteToWideChar(CP_ACP, 0, narrow.data(), static_cast<int>(narrow.size()),
                                  wide.data(), kLongest));
  return utf8Of(wide);
}

#else

bool sameSpelling(const fs::path& one, const fs::path& other) {
#ifdef __APPLE__
  return strcasecmp(one.c_str(), other.c_str()) == 0;
#else
  return one == other;
#endif
}

bool isHeldOpen(const fs::path& /*file*/) { return false; }
void hideFolder(const fs::path& /*folder*/) {}
std::string messageOf(const std::error_code& failure) { return failure.message(); }

#endif

}  // namespace orestat
