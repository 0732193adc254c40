#include "processing/resources/support_change.h"

#include "geostat/samples/ore_spacing.h"
#include "geostat/variogram/support.h"
#include "ui/report/gaussian_section.h"

namespace orestat {

SupportChange::SupportChange(Run& run, const Study& study, const Parameter& width,
                             const Parameter& height) {
  if (allEqual(study.samples))
    throw Error(i18n(
        "The samples are too few, or all are equal, so blocks of every size have their grade."));
  size.x = run.has(width) ? run.number(width) : roundStep(oreSpacing(study.samples) / 2);
  size.y = run.optionalNumber(height).value_or(size.x);
  ModelRecord models(run, study.domains);
  Stage stage(run, Study::kProgress, 0.3);
  forEachDomain(run, study, models, stage, [&](DomainSetup& setup) {
    const Samples samples = setup.declusteredSamples();
    grades = Distribution(samples);
    points = Anamorphosis::of(grades, run.count(kPolynomials));
    const VariogramModel model = setup.model(samples, study.fields[0]);
    model.requireSill(i18n("Change of support"));
    if (model.isFlat())
      throw Error(
          i18n("The model's sills are all 0, but the grades vary. Give a sill above 0, or leave "
               "MODEL empty to have it fitted."));
    dispersionVariance = std::max(0.0, model.sill() - meanGammaWithin(model, size.x, size.y));
    blockVariance = grades.variance() * dispersionVariance / model.sill();
    r = points.supportCoefficient(blockVariance);
  });
  run.info(i18n("Blocks of %1 x %2 have a variance of %3, against the samples' %4; r is %5.",
                size.x, size.y, blockVariance, grades.variance(), r));
  run.set(kSupportCoefficient, r);
  sections.heading(i18n("Variogram and anamorphosis"));
  sections.include(models.charts);
  addAnamorphosis(sections, points, grades, study.fields[0]);
}

}  // namespace orestat
