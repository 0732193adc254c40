#include "geostat/mining/covering.h"

#include <algorithm>

namespace orestat {

CellSet Rectangles::cornersIn(const CellSet& set) const {
  return intersectionOf(cornersWithin(set, size), corners);
}

CellSet Rectangles::within(const CellSet& set) const { return coveredFrom(cornersIn(set), size); }

bool Covering::allows(const CellSet& selection) const {
  const CellSet rest = complementOf(selection);
  const CellSet tooNarrow = intersectionOf(complementOf(left.within(rest)), rest);
  return taken.within(selection).values == selection.values &&
         isEmpty(intersectionOf(tooNarrow, needsCover));
}

CellSet Covering::betterOf(CellSet first, const CellSet& second) const {
  CellSet differences(first.size());
  for (std::size_t i = 0; i < first.count(); ++i) differences[i] = first[i] != second[i] ? 1 : 0;
  // Two differences are one choice if any cell has rectangles that could touch both.
  const CellSize reach{2 * std::max(taken.size.columns, left.size.columns) - 1,
                       2 * std::max(taken.size.rows, left.size.rows) - 1};
  const Regions choices = regionsOf(coveredFrom(differences, reach));
  std::vector<double> gains(choices.count + 1);
  for (std::size_t i = 0; i < first.count(); ++i) {
    if (differences[i] != 0) gains[choices.numbers[i]] += second[i] != 0 ? values[i] : -values[i];
  }
  for (std::size_t i = 0; i < first.count(); ++i) {
    if (gains[choices.numbers[i]] > 0) first[i] = second[i];
  }
  return first;
}

}  // namespace orestat
