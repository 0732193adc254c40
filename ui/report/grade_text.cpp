#include "ui/report/grade_text.h"

#include <vector>

#include "ui/report/resource_section.h"

namespace orestat {

std::string describeGrades(const Resource& resource, const Contents& contents) {
  std::vector<std::string> grades;
  for (std::size_t k = 0; k < contents.elements.size(); ++k) {
    const Element& element = contents.elements[k];
    if (!element.isGrade()) continue;
    grades.push_back(roundedMean(resource.contents[k].grade) + " " + element.gradeUnit +
                     (contents.elements.size() > 1 ? " " + element.name : ""));
  }
  return join(grades, ", ");
}

}  // namespace orestat
