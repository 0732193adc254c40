#include "processing/interactive/examples.h"

#include <map>

#include "geostat/base/text.h"

namespace orestat {

std::string hintForEmptyBox(std::string_view parameter) {
  const std::map<std::string_view, const char*> examples{
      {"AUTHOR", "A. Geologist"},
      {"AZIMUTHS", "0,45,90,135"},
      {"BAND", "estimate"},
      {"BLOCK_SIZES", "10,20,40"},
      {"BODIES", "limonite=FZ,LIM; saprolite=SA"},
      {"BODY_DENSITIES", "limonite=1.3; saprolite=1.6"},
      {"CLASS_SPACINGS", "25,50,100"},
      {"CONDITION", R"("SiO2" < 4 AND "depth" < 300)"},
      {"CUTOFFS", "0.5,1,2"},
      {"DATE", "2025-06-30"},
      {"DOMAIN_CODE", "BF;GF"},
      {"EQUIVALENT", "Zn=1; Pb=0.8; Ag=0.02"},
      {"FIELD_UNITS", "Ag=g/t; Pb=%"},
      {"GRADE_FIELDS", "Cu;Ni"},
      {"LAG_WEIGHTS", "1,1,0.5,0.25"},
      {"LEVELS", "1200,1225,1250"},
      {"METAL_UNITS", "Ag=oz; Zn=t"},
      {"MISSING_VALUES", "-99,-999"},
      {"OTHER_FIELDS", "Pb;Ag"},
      {"PREVIOUS_VALUE", R"(16 * "Zn" - 90)"},
      {"QUANTILES", "10,50,90"},
      {"SAMPLE_COUNTS", "8,16,24,32"},
      {"SEARCH_PASSES", "2,3"},
      {"SECONDARY_FIELDS", "Ni;Zn"},
      {"SHEET", "Assays"},
      {"SHOW", "thickness"},
      {"SPACINGS", "10,20,40"},
      {"STRUCTURES", "nugget + spherical"},
      {"THRESHOLDS", "0.5,1,2,5"},
      {"TITLE", "North lens"},
      {"VALUE", R"(18 * "Zn" + 0.5 * "Ag" - 95)"}};
  if (const auto example = examples.find(parameter); example != examples.end())
    return i18n("such as %1", example->second);
  if (parameter == "CELL_SIZE") return i18n("Automatic");
  if (parameter == "PLANE") return i18n("x,y,z,dip,dip direction");
  return {};
}

}  // namespace orestat
