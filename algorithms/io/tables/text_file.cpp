#include "io/tables/text_file.h"

#include <QFile>
#include <QTextCodec>
#include <algorithm>
#include <optional>

#include "geostat/base/error.h"

namespace orestat {
namespace {

std::optional<QString> decodeStrictly(const QByteArray& bytes, const char* codec) {
  QTextCodec* decoder = QTextCodec::codecForName(codec);
  if (decoder == nullptr) return std::nullopt;
  QTextCodec::ConverterState state;
  QString text = decoder->toUnicode(bytes.constData(), static_cast<int>(bytes.size()), &state);
  if (state.invalidChars > 0 || state.remainingChars > 0) return std::nullopt;
  return text;
}

/// By its mark, or by the zero bytes that half of all digits and separators are.
const char* utf16Variant(const QByteArray& bytes) {
  if (bytes.startsWith("\xff\xfe")) return "UTF-16LE";
  if (bytes.startsWith("\xfe\xff")) return "UTF-16BE";
  const int size = static_cast<int>(std::min<qint64>(bytes.size(), 4096));
  int even = 0;
  int odd = 0;
  for (int i = 0; i < size; ++i) (i % 2 == 0 ? even : odd) += bytes[i] == '\0' ? 1 : 0;
  if (std::max(even, odd) <= size / 8) return nullptr;
  return odd > even ? "UTF-16LE" : "UTF-16BE";
}

/// Which code page the bytes above ASCII suggest. An accented letter or two stand among ASCII
/// letters. Chinese and Russian words are runs of high bytes: a Chinese character takes two, of
/// which the first is rarely above 0xd7, and a Russian letter takes one, from 0xc0 up.
Encoding likelyCodePage(const QByteArray& bytes) {
  const auto at = [&](qint64 i) -> unsigned {
    return i >= 0 && i < bytes.size() ? static_cast<unsigned char>(bytes[static_cast<int>(i)]) : 0;
  };
  const auto isLetter = [&](qint64 i) { return (at(i) | 0x20U) >= 'a' && (at(i) | 0x20U) <= 'z'; };
  qint64 accents = 0;
  qint64 pairs = 0;
  qint64 rarePairs = 0;
  qint64 oddRuns = 0;
  qint64 cyrillic = 0;
  qint64 capitals = 0;
  for (qint64 start = 0, end = 0; start < bytes.size(); start = end + 1) {
    for (end = start; at(end) >= 0x80;) ++end;
    const qint64 size = end - start;
    if (size == 1 || (size == 2 && isLetter(start - 1) && isLetter(end))) {
      ++accents;
      continue;
    }
    oddRuns += size % 2;
    for (qint64 i = start; i + 1 < end; i += 2) {
      ++pairs;
      rarePairs += at(i) > 0xd7 ? 1 : 0;
      cyrillic += std::min(at(i), at(i + 1)) >= 0xc0 ? 1 : 0;
      capitals += std::min(at(i), at(i + 1)) >= 0xc0 && std::max(at(i), at(i + 1)) < 0xe0 ? 1 : 0;
    }
  }
  const bool unlikeChinese = 3 * rarePairs > pairs || oddRuns > 0 || capitals == pairs;
  if (pairs >= 3 && pairs > accents && 10 * cyrillic >= 8 * pairs && unlikeChinese)
    return Encoding::kWindows1251;
  return pairs > 2 * (accents + oddRuns) ? Encoding::kGbk : Encoding::kWindows1252;
}

}  // namespace

DecodedText decodeText(const std::string& bytes, Encoding encoding, const std::string& name) {
  const QByteArray raw = QByteArray::fromRawData(bytes.data(), static_cast<int>(bytes.size()));
  const char* utf16 = utf16Variant(raw);
  DecodedText decoded;
  std::optional<QString> text;
  const auto attempt = [&](Encoding candidate, const char* codec, bool plausible) {
    if (text || !(encoding == candidate || (encoding == Encoding::kDetect && plausible))) return;
    text = decodeStrictly(raw, codec);
    decoded.encoding = codec;
    decoded.guessed = encoding == Encoding::kDetect && candidate >= Encoding::kGbk;
  };
  attempt(Encoding::kUtf16, utf16 != nullptr ? utf16 : "UTF-16LE", utf16 != nullptr);
  attempt(Encoding::kUtf8, "UTF-8", true);
  const Encoding likely = text ? Encoding::kUtf8 : likelyCodePage(raw);
  attempt(Encoding::kGbk, "GB18030", likely == Encoding::kGbk);
  attempt(Encoding::kWindows1251, "Windows-1251", likely == Encoding::kWindows1251);
  attempt(Encoding::kWindows1252, "Windows-1252", true);
  if (!text) {
    throw Error(
        i18n("'%1' is not text in the encoding %2. Set ENCODING to the one it was saved in.", name,
             decoded.encoding));
  }
  while (text->endsWith(QChar(0)) || text->endsWith(QChar(0x1a)))
    text->chop(1);  // DOS's end of file
  if (text->contains(QChar(0))) {
    throw Error(i18n("'%1' is not a text file. Save it as CSV or xlsx.", name));
  }
  text->remove(QChar(0xfeff)).replace("\r\n", "\n").replace('\r', '\n');
  decoded.text = text->toStdString();
  return decoded;
}

std::string readBytes(const std::string& path, std::size_t limit) {
  QFile file(QString::fromStdString(path));
  if (!file.open(QIODevice::ReadOnly)) {
    throw Error(
        i18n("Cannot read '%1' (%2). Check the path.", path, file.errorString().toStdString()));
  }
  if (static_cast<std::size_t>(file.size()) > limit) {
    throw Error(
        i18n("'%1' is larger than the limit of %2 MB. Check that it is the right file, or "
             "split it.",
             path, limit >> 20U));
  }
  return file.read(file.size()).toStdString();
}

std::string readSmallText(const std::string& path) {
  return decodeText(readBytes(path, std::size_t{256} << 20U), Encoding::kDetect, path).text;
}

}  // namespace orestat
