#include "io/destinations/workbook.h"

#include <cpl_vsi.h>

#include <QFile>
#include <QFileInfo>
#include <QTemporaryDir>
#include <map>

#include "io/dataset.h"
#include "io/gdal_errors.h"
#include "qt_text.h"

namespace orestat {
namespace {

/// The files inside a workbook, by name.
std::map<std::string, std::string> partsOf(const QString& workbook) {
  const std::string archive = "/vsizip/{" + workbook.toStdString() + "}";
  const CPLStringList names(VSIReadDirRecursive(archive.c_str()));
  std::map<std::string, std::string> parts;
  for (int i = 0; i < names.size(); ++i) {
    GByte* bytes = nullptr;
    vsi_l_offset size = 0;
    if (VSIIngestFile(nullptr, (archive + "/" + names[i]).c_str(), &bytes, &size, -1) == 0)
      continue;
    parts[names[i]].assign(bytes, bytes + size);
    VSIFree(bytes);
  }
  return parts;
}

bool writeAgain(const QString& workbook) {
  const Dataset dataset = openDataset(workbook.toStdString(), GDAL_OF_VECTOR | GDAL_OF_UPDATE);
  return dataset &&
         GDALDatasetCreateLayer(dataset.get(), "orestat_trial", nullptr, wkbNone, nullptr) !=
             nullptr &&
         GDALDatasetDeleteLayer(dataset.get(), GDALDatasetGetLayerCount(dataset.get()) - 1) ==
             OGRERR_NONE;
}

}  // namespace

void requirePlainWorkbook(const std::string& path) {
  const GdalErrors ignored;
  const QTemporaryDir folder;
  // GDAL remembers an archive's contents by its name, so each state has a name of its own.
  const QString before = folder.filePath("before." + QFileInfo(qt(path)).suffix());
  const QString after = folder.filePath("after." + QFileInfo(qt(path)).suffix());
  if (QFile::copy(qt(path), before) && QFile::copy(before, after) && writeAgain(after)) {
    const auto parts = partsOf(before);
    if (!parts.empty() && parts == partsOf(after)) return;
  }
  throw Error(
      i18n("A sheet cannot be written into '%1' without losing the formulas, charts and formats "
           "of its other sheets. Write to a new workbook, and copy the sheet across.",
           path));
}

}  // namespace orestat
