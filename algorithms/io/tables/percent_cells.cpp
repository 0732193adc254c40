#include "io/tables/percent_cells.h"

#include <cpl_vsi.h>

#include <QRegularExpression>
#include <QXmlStreamReader>
#include <algorithm>
#include <memory>
#include <set>

#include "io/gdal_errors.h"
#include "qt_text.h"

namespace orestat {
namespace {

/// The elements of one XML file inside a workbook, in turn. A missing file has none.
class Part {
 public:
  Part(const std::string& workbook, const QString& name) {
    const GdalErrors ignored;
    file_.reset(VSIFOpenL(("/vsizip/{" + workbook + "}/" + name.toStdString()).c_str(), "rb"));
  }

  bool next() {
    constexpr int kBytes = 1 << 16;
    while (file_) {
      if (xml_.readNext() == QXmlStreamReader::StartElement) return true;
      if (!xml_.atEnd()) continue;
      if (xml_.error() != QXmlStreamReader::PrematureEndOfDocumentError) break;
      QByteArray bytes(kBytes, '\0');
      bytes.resize(static_cast<int>(VSIFReadL(bytes.data(), 1, kBytes, file_.get())));
      if (bytes.isEmpty()) break;
      xml_.addData(bytes);
    }
    return false;
  }
  [[nodiscard]] bool is(const char* name) const { return xml_.name() == QLatin1String(name); }
  /// Whatever its namespace.
  [[nodiscard]] QString operator[](const char* attribute) const {
    for (const QXmlStreamAttribute& one : xml_.attributes()) {
      if (one.name() == QLatin1String(attribute)) return one.value().toString();
    }
    return {};
  }

 private:
  std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file_{nullptr, VSIFCloseL};
  QXmlStreamReader xml_;
};

/// `column` counts from 0.
void show(Sheet& sheet, std::size_t number, std::size_t column) {
  const auto row = std::ranges::lower_bound(sheet.rows, number, {}, &Sheet::Row::number);
  if (row == sheet.rows.end() || row->number != number || column >= row->cells.size()) return;
  if (const std::optional<double> share = parseNumber(row->cells[column]))
    row->cells[column] = exactNumber(roundToDigits(100 * *share, 14)) + "%";
}

std::set<int> percentStyles(const std::string& path) {
  // A sign in quotes or after a backslash is only a label, and does not multiply.
  static const QRegularExpression kLabels(R"re("[^"]*"|\\.)re");
  std::set<QString> formats{"9", "10"};
  std::set<int> styles;
  int index = -1;
  for (Part part(path, "xl/styles.xml"); part.next() && !part.is("dxfs");) {
    if (part.is("numFmt") && part["formatCode"].remove(kLabels).contains('%'))
      formats.insert(part["numFmtId"]);
    if (part.is("cellXfs")) index = 0;
    if (!part.is("xf") || index < 0) continue;
    if (formats.contains(part["numFmtId"])) styles.insert(index);
    ++index;
  }
  return styles;
}

QString partOfSheet(const std::string& path, const std::string& name) {
  QString id;
  for (Part part(path, "xl/workbook.xml"); part.next();) {
    if (part.is("sheet") && part["name"] == qt(name)) id = part["id"];
  }
  for (Part part(path, "xl/_rels/workbook.xml.rels"); part.next();) {
    const QString target = part["Target"];
    if (part["Id"] == id && !id.isEmpty())
      return target.startsWith('/') ? target.mid(1) : "xl/" + target;
  }
  return {};
}

void showInXlsx(Sheet& sheet, const std::string& path, const std::string& name) {
  const std::set<int> styles = percentStyles(path);
  if (styles.empty()) return;
  for (Part part(path, partOfSheet(path, name)); part.next();) {
    if (!part.is("c") || !styles.contains(part["s"].toInt()) ||
        part["t"].contains('s', Qt::CaseInsensitive))
      continue;
    const std::string place = part["r"].toStdString();
    std::size_t column = 0;
    std::size_t at = 0;
    for (; at < place.size() && place[at] >= 'A'; ++at)
      column = 26 * column + (place[at] - 'A' + 1);
    show(sheet, qt(place.substr(at)).toUInt(), column - 1);
  }
}

void showInOds(Sheet& sheet, const std::string& path, const std::string& name) {
  constexpr std::size_t kMostRepeats = 2000;
  bool isOurs = false;
  std::size_t row = 1;
  std::size_t rows = 0;
  std::size_t column = 0;
  for (Part part(path, "content.xml"); part.next();) {
    if (part.is("table")) isOurs = part["name"] == qt(name);
    if (!isOurs) continue;
    if (part.is("table-row")) {
      row += rows;
      rows = std::max(1U, part["number-rows-repeated"].toUInt());
      column = 0;
    }
    if (!part.is("table-cell") && !part.is("covered-table-cell")) continue;
    const std::size_t columns = std::max(1U, part["number-columns-repeated"].toUInt());
    for (std::size_t r = 0;
         r < std::min(rows, sheet.rows.size()) && part["value-type"] == "percentage"; ++r) {
      for (std::size_t c = 0; c < std::min(columns, kMostRepeats); ++c)
        show(sheet, row + r, column + c);
    }
    column += columns;
  }
}

}  // namespace

void showPercentages(Sheet& sheet, const std::string& path, const std::string& name) {
  (lowerCase(path).ends_with(".ods") ? showInOds : showInXlsx)(sheet, path, name);
}

}  // namespace orestat
