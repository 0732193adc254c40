#include "geostat/kriging/linear_kriging.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"

namespace orestat {
namespace {

constexpr auto kSecondaryInput =
    P{P::kPointLayer, "SECONDARY_INPUT", Tr("Secondary samples"),
      Tr("The layer of the secondary variables. Empty: the same layer.")}
        .optional();
// Text, since the fields may belong to either layer.
constexpr auto kSecondaryNames =
    P{P::kNames, "SECONDARY_FIELDS", Tr("Secondary variables"),
      Tr("The names of fields that vary with the grade, such as Ni;Zn.")};

void estimate(Run& run) {
  Estimation estimation(run, i18n("cokriging"));
  estimation.study.addSecondaries(run.layer(run.has(kSecondaryInput) ? kSecondaryInput : kInput));
  run.info(i18n("The variables, in the model's order: %1.", join(estimation.study.fields, ", ")));
  estimation.plan(planCokriging);
  estimation.finish();
}

}  // namespace

DomainPlan planCokriging(DomainSetup& setup) {
  const std::vector<std::string>& fields = setup.study.fields;
  for (std::size_t v = 1; v < fields.size(); ++v) {
    if (!ofVariable(*setup.samples, static_cast<int>(v)).empty()) continue;
    throw Error(
        i18n("There are no samples of '%1' here. Leave it out of SECONDARY_FIELDS.", fields[v]));
  }
  const VariogramModel model = setup.model(*setup.samples, fields[0]);
  model.requireSill(i18n("Cokriging"));
  const SearchOptions search = setup.searchFor(model);
  return {setup.samples, search,
          std::make_shared<LinearKriging>(KrigingSolver({setup.samples, model}, search, setup),
                                          LinearKrigingOptions{})};
}

Algorithm cokrigingAlgorithm() {
  return {
      "cokriging",
      Group::kEstimate,
      Tr("Cokriging"),
      Tr("kriging,estimate,multivariate,secondary,coregionalisation"),
      Tr("Ordinary kriging helped by other variables that vary with the grade.\n"
         "It pays where those are sampled more densely than the grade; where all are assayed in "
         "the same "
         "samples it gains little. The search applies to each variable in turn. The bands are the "
         "estimate and its variance."),
      estimatorParameters(
          {}, {kSecondaryNames, kSecondaryInput,
               kModel.explained(Tr("Each sill is the upper triangle of a matrix, as in "
                                   "spherical([1, 0.5, 2], 50). Empty: fitted automatically."))}),
      estimatorResults(),
      estimate};
}

}  // namespace orestat
