#include "io/staging.h"

#include <QFileInfo>
#include <QTemporaryDir>
#include <fstream>

namespace orestat {
namespace {

namespace fs = std::filesystem;

/// Files that describe an earlier output and would misdescribe the new one.
std::vector<fs::path> companionsOf(const fs::path& file) {
  std::vector<fs::path> files;
  for (const char* suffix : {".aux.xml", ".ovr", ".msk", "-wal", "-shm"}) {
    files.push_back(fs::path(file) += suffix);
  }
  if (lowerCase(utf8Of(file.extension())) == ".shp") {
    for (const char* extension : {".dbf", ".shx", ".prj", ".cpg", ".qix", ".sbn", ".sbx"}) {
      files.push_back(fs::path(file).replace_extension(extension));
    }
  }
  return files;
}

/// Renames that are undone unless kept.
class Moves {
 public:
  Moves() = default;
  Moves(const Moves&) = delete;
  Moves& operator=(const Moves&) = delete;
  ~Moves() {
    std::error_code ignored;
    for (; !done_.empty(); done_.pop_back())
      fs::rename(done_.back().second, done_.back().first, ignored);
  }

  void move(const fs::path& from, const fs::path& to) {
    std::error_code failure;
    fs::rename(from, to, failure);
    if (failure) throw writeFailure(utf8Of(to), failure.message());
    done_.emplace_back(from, to);
  }
  void keep() { done_.clear(); }

 private:
  std::vector<std::pair<fs::path, fs::path>> done_;
};

}  // namespace

fs::path pathOf(const std::string& utf8) { return std::u8string(utf8.begin(), utf8.end()); }

std::string utf8Of(const fs::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

bool isFile(const std::string& path) { return QFileInfo(QString::fromStdString(path)).isFile(); }

Error writeFailure(const std::string& path, const std::string& reason) {
  return Error{
      i18n("Could not write '%1' (%2). Check that the disk has room, that you may write "
           "there, and that no other program has the file open.",
           utf8Of(pathOf(path).filename()), reason.empty() ? i18n("no reason given") : reason)};
}

void writeTextFile(const std::string& path, const std::string& text) {
  std::ofstream file(pathOf(path), std::ios::binary);
  file << text;
  file.close();
  if (file.fail()) throw writeFailure(path, {});
}

Staging::Staging() = default;
Staging::~Staging() = default;

void Staging::protect(const std::string& input) {
  if (!isFile(input)) return;
  inputs_.push_back(pathOf(input));
  for (const fs::path& file : companionsOf(inputs_.back())) inputs_.push_back(file);
}

void Staging::requireReplaceable(const fs::path& file) const {
  std::error_code ignored;
  if (!fs::exists(file, ignored)) return;
  for (const fs::path& input : inputs_) {
    if (fs::equivalent(input, file, ignored)) {
      throw Error(i18n("'%1' is an input, and an output would replace it. Choose another name.",
                       utf8Of(file)));
    }
  }
  if (!fs::is_regular_file(file, ignored) ||
      !QFileInfo(QString::fromStdString(utf8Of(file))).isWritable()) {
    throw Error(
        i18n("'%1' is not a file that can be replaced. Choose another name.", utf8Of(file)));
  }
}

std::string Staging::stage(const std::string& destination) {
  std::error_code unreadable;
  fs::path file = fs::weakly_canonical(fs::absolute(pathOf(destination)), unreadable);
  if (unreadable) throw writeFailure(destination, unreadable.message());
  requireReplaceable(file);
  for (const Output& other : outputs_) {
    if (other.destination == file) {
      throw Error(
          i18n("Two outputs would be written to '%1'. Give each its own name.", destination));
    }
  }
  auto folder = std::make_unique<QTemporaryDir>(
      QString::fromStdString(utf8Of(file.parent_path() / ".orestat-XXXXXX")));
  if (!folder->isValid()) {
    throw Error(i18n("Cannot write to the folder '%1' (%2). Create it, or choose another.",
                     utf8Of(file.parent_path()), folder->errorString().toStdString()));
  }
  std::string staged = utf8Of(pathOf(folder->path().toStdString()) / file.filename());
  outputs_.push_back({std::move(file), std::move(folder)});
  return staged;
}

void Staging::commit() {
  Moves moves;
  for (const Output& output : outputs_) {
    const fs::path folder = pathOf(output.folder->path().toStdString());
    const std::vector<fs::path> written(fs::directory_iterator(folder), {});
    if (written.empty()) continue;
    std::vector<fs::path> earlier = companionsOf(output.destination);
    for (const fs::path& file : written) earlier.push_back(folder.parent_path() / file.filename());
    for (const fs::path& file : earlier) {
      requireReplaceable(file);
      if (fs::exists(file)) moves.move(file, (folder / file.filename()) += ".earlier");
    }
    for (const fs::path& file : written) moves.move(file, folder.parent_path() / file.filename());
  }
  moves.keep();
  outputs_.clear();
}

}  // namespace orestat
