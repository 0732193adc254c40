#include "geostat/resources/joint_model.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "geostat/fitting/fit.h"
#include "geostat/samples/unassayed.h"

namespace orestat {
namespace {

std::size_t countOfValues(const std::vector<double>& values) {
  return std::ranges::count_if(values, [](double value) { return !std::isnan(value); });
}

std::vector<double> firstLane(const std::vector<Floats>& scores) {
  std::vector<double> values(scores.size());
  std::ranges::transform(scores, values.begin(), [](const Floats& lanes) { return lanes[0]; });
  return values;
}

}  // namespace

VariableLayout::VariableLayout(const ResourceSamples& samples, const ResourceOptions& options)
    : elements(options.variables.elements.size()) {
  const bool hasGrade = options.variables.hasGrade;
  if (!options.variables.thickness) thickness = count++;
  if (hasGrade) elements.front() = main = count++;
  std::vector<std::pair<std::size_t, std::size_t*>> others;
  for (std::size_t k = 0; k < samples.otherGrades.size(); ++k)
    others.emplace_back(countOfValues(samples.otherGrades[k]), &elements[k + (hasGrade ? 1 : 0)]);
  if (!samples.densities.empty())
    others.emplace_back(countOfValues(samples.densities), &density.emplace());
  std::ranges::stable_sort(others, [](const auto& a, const auto& b) { return a.first > b.first; });
  for (const auto& [assays, index] : others) *index = count++;
  for (const auto* values : {&samples.covers, &samples.wastes}) {
    if (!values->empty()) overAndWithin.push_back(count++);
  }
  if (hasGrade && options.comparesCapping) otherCapping = count++;
}

std::vector<std::size_t> VariableLayout::stored() const {
  std::vector<std::size_t> order = elements;
  if (thickness) order.push_back(*thickness);
  if (density) order.push_back(*density);
  return order;
}

bool VariableLayout::isOfBody(std::size_t variable) const {
  return variable == thickness || std::ranges::count(overAndWithin, variable) > 0;
}

JointModel::JointModel(const ResourceSamples& samples, const Samples& otherCapping,
                       const VariableLayout& layout, const ResourceOptions& options,
                       std::optional<GivenVariogram> given, const std::string& name,
                       Monitor& monitor, std::optional<OfRocks> ofRocks)
    : model{locationsOf(samples.samples), std::vector<SimulatedVariable>(layout.count)},
      samples_(samples),
      layout_(layout),
      options_(options),
      given_(std::move(given)),
      variables_(layout.count) {
  gather(otherCapping);
  chooseRegressorsAndSites(ofRocks.has_value());
  for (std::size_t v = 0; v < layout.count; ++v) {
    if (ofRocks && ofRocks->first != nullptr && layout.isOfBody(v)) {
      model.variables[v] = ofRocks->first->model.variables[v];
      continue;
    }
    Stage stage(monitor, share(v, layout.count), share(v + 1, layout.count));
    model.variables[v].stream = streamOf(name, v == layout.otherCapping ? layout.main : v);
    draw(v, stage);
    if (v != layout.otherCapping) summarise(v, stage);
  }
  if (layout.thickness) summaries.push_back(variables_[*layout.thickness].summary);
  for (const std::size_t v : layout.elements) summaries.push_back(variables_[v].summary);
  if (layout.density) summaries.push_back(variables_[*layout.density].summary);
}

void JointModel::gather(const Samples& otherCapping) {
  std::vector<std::size_t> weights;
  if (layout_.thickness) {
    std::vector<double> thicknesses;
    for (const Sample& sample : samples_.samples) thicknesses.push_back(sample.thickness);
    describe(*layout_.thickness, VariableSummary::kThickness, i18n("thickness"), thicknesses);
    censorThicknesses(variables_[*layout_.thickness]);
    weights.push_back(*layout_.thickness);
  }
  auto next = layout_.overAndWithin.begin();
  for (const auto& [name, values] :
       {std::pair(i18n("cover"), &samples_.covers), std::pair(i18n("waste"), &samples_.wastes)}) {
    if (!values->empty()) describe(*next++, VariableSummary::kOtherRock, name, *values);
  }
  if (layout_.density) {
    describe(*layout_.density, VariableSummary::kDensity, i18n("density"), samples_.densities);
    model.variables[*layout_.density].weights = weights;
    weights.push_back(*layout_.density);
  }
  const auto addGrade = [&](std::size_t index, const Element& element, std::vector<double> grades,
                            bool capped) {
    describe(index, VariableSummary::kGrade, element.name, std::move(grades));
    model.variables[index].weights = weights;
    Variable& variable = variables_[index];
    const auto isOver100 = [](const Sample& sample) { return sample.value > 100; };
    if (element.gradeUnit == "%" && std::ranges::none_of(variable.summary.samples, isOver100))
      variable.ceiling = 100;
    if (capped) variable.ceiling = std::ranges::max(valuesOf(variable.summary.samples));
  };
  const std::vector<Element>& elements = options_.variables.elements;
  const std::size_t firstFurther = elements.size() - samples_.otherGrades.size();
  for (std::size_t k = firstFurther; k < elements.size(); ++k)
    addGrade(layout_.elements[k], elements[k], samples_.otherGrades[k - firstFurther], false);
  if (!options_.variables.hasGrade) return;
  const std::vector<double> grades = valuesOf(samples_.samples);
  const bool cutsAny = grades != valuesOf(otherCapping);
  addGrade(layout_.main, elements.front(), grades, cutsAny && options_.appliesCapping);
  if (layout_.otherCapping) {
    addGrade(*layout_.otherCapping, elements.front(), valuesOf(otherCapping),
             cutsAny && !options_.appliesCapping);
  }
}

void JointModel::describe(std::size_t index, VariableSummary::Role role, std::string name,
                          std::vector<double> values) {
  Variable& variable = variables_[index] = {{role, std::move(name)}, std::move(values)};
  Samples& assayed = variable.summary.samples;
  for (std::size_t i = 0; i < variable.values.size(); ++i) {
    const Sample& sample = samples_.samples[i];
    // A barren hole tells of thickness, but has neither grade nor density.
    if (role != VariableSummary::kThickness && sample.thickness == 0) variable.values[i] = kNoValue;
    const bool isMain = index == layout_.main || index == layout_.otherCapping;
    if (role == VariableSummary::kGrade && isMain && !hasGrade(sample))
      variable.values[i] = kNoValue;
    if (!std::isnan(variable.values[i])) assayed.emplace_back(sample).value = variable.values[i];
  }
  if (assayed.empty()) {
    throw Error(
        i18n("No sample in ore has a value of %1. Leave that field out, or join these samples to "
             "some that have it.",
             variable.summary.name));
  }
  if (std::ranges::max(assayed, {}, &Sample::weight).weight == 0) {
    for (Sample& sample : assayed) sample.weight = 1;
  }
  variable.assays = assayed.size();
  variable.varies = !allEqual(assayed);
}

// The histogram comes from the whole holes. So a hole that saw more than any of them keeps the
// thickness that was filled in for it, as all do if too few are whole.
void JointModel::censorThicknesses(Variable& thickness) const {
  const std::vector<double>& least = samples_.leastThicknesses;
  Distribution whole;
  std::size_t count = 0;
  for (std::size_t i = 0; i < least.size(); ++i) {
    if (!std::isnan(least[i]) || thickness.values[i] == 0) continue;
    whole.add(thickness.values[i], 1);
    ++count;
  }
  if (count < 2 * kFewestToDraw) return;
  whole.finish();
  if (whole.highest() < whole.lowest() * (1 + 1e-3)) return;
  thickness.lowerBounds.assign(least.size(), kNoValue);
  for (std::size_t i = 0; i < least.size(); ++i) {
    if (!(least[i] < whole.highest())) continue;
    // A hole that shows no width is still in ore.
    thickness.lowerBounds[i] = std::max(least[i], 1e-3 * whole.lowest());
    thickness.values[i] = kNoValue;
    --thickness.assays;
  }
}

// From the last variable back, since an earlier one needs a score wherever a follower has one.
void JointModel::chooseRegressorsAndSites(bool isOfRocks) {
  std::vector needed(layout_.count, std::vector<bool>(model.places.size()));
  for (std::size_t v = layout_.count; v-- > 0;) {
    const Variable& variable = variables_[v];
    SimulatedVariable& simulated = model.variables[v];
    for (std::uint32_t i = 0; i < model.places.size() && variable.varies; ++i) {
      const bool isBounded = !variable.lowerBounds.empty() && variable.lowerBounds[i] > 0;
      if (std::isnan(variable.values[i]) && !needed[v][i] && !isBounded) continue;
      simulated.sites.push_back(i);
      simulated.values.push_back(variable.values[i]);
    }
    const std::size_t earlier = v == layout_.otherCapping ? layout_.main : v;
    for (std::size_t k = 0; k < earlier && variable.varies && variable.assays >= kFewestToDraw;
         ++k) {
      if (isOfRocks && layout_.isOfBody(v) && !layout_.isOfBody(k)) continue;
      const std::size_t shared = std::ranges::count_if(simulated.sites, [&](std::uint32_t i) {
        return !std::isnan(variable.values[i] + variables_[k].values[i]);
      });
      if (!variables_[k].varies || shared < std::max(kFewestToDraw, variable.assays / 4)) continue;
      simulated.regressors.push_back(k);
      for (const std::uint32_t i : simulated.sites) needed[k][i] = true;
    }
  }
}

Samples JointModel::samplesOf(const SimulatedVariable& variable) const {
  Samples samples;
  for (std::size_t i = 0; i < variable.sites.size(); ++i)
    samples.emplace_back(samples_.samples[variable.sites[i]]).value = variable.values[i];
  return samples;
}

void JointModel::draw(std::size_t index, Monitor& monitor) {
  Variable& variable = variables_[index];
  SimulatedVariable& simulated = model.variables[index];
  const std::size_t main = layout_.main;
  const bool isOtherCapping = index == layout_.otherCapping;
  if (isOtherCapping &&
      valuesOf(variable.summary.samples) == valuesOf(variables_[main].summary.samples)) {
    simulated = model.variables[main];
    return;
  }
  DrawOptions options{batchesFor(options_.simulation.realisations), options_.simulation.seed,
                      simulated.stream, variable.ceiling};
  if (given_ && (index == main || isOtherCapping || variable.assays < kFewestToDraw))
    options.variograms = {{given_->model}};
  if (isOtherCapping && options.variograms.empty()) {
    for (const BatchDraw& batch : model.variables[main].draws.batches)
      options.variograms.push_back(batch.variograms);
  }
  for (const std::uint32_t site : simulated.sites) {
    if (!variable.lowerBounds.empty()) options.lowerBounds.push_back(variable.lowerBounds[site]);
  }
  if (!simulated.regressors.empty())
    options.regressors = [&](std::size_t batch) { return model.regressorsOf(simulated, batch); };

  if (!variable.varies || (variable.assays < kFewestToDraw && options.variograms.empty())) {
    const Distribution values(variable.summary.samples);
    simulated = {.constant = variable.varies ? values.mean() : values.lowest(),
                 .weights = simulated.weights};
    return;
  }
  simulated.draws = variable.assays < kFewestToDraw
                        ? drawTiesOnly(variable.summary.samples, options, monitor)
                        : drawVariable(samplesOf(simulated), options, monitor);
  variable.summary.variogram =
      options.variograms.empty() || !given_ ? VariableSummary::kDrawn : given_->source;
  if (isOtherCapping) simulated.search = model.variables[main].search;
}

void JointModel::summarise(std::size_t index, Monitor& monitor) {
  SimulatedVariable& simulated = model.variables[index];
  VariableSummary& summary = variables_[index].summary;
  if (simulated.sites.empty()) return;
  const BatchDraw& first = simulated.draws[0];
  Samples scores = samplesOf(simulated);
  summary.censored = simulated.draws.censored - (scores.size() - variables_[index].assays);
  summary.model = first.variograms.front();
  if (!simulated.draws.parameters.empty())
    summary.model = neatened(summary.spread.emplace(simulated.draws, locationsOf(scores)).central);
  simulated.search = {.maxSamples = kConditioningSamples, .ellipse = summary.model.anisotropy()};

  const std::vector<std::vector<Floats>> regressors = model.regressorsOf(simulated, 0);
  for (std::size_t k = 0; k < regressors.size(); ++k) {
    summary.correlations.emplace_back(
        variables_[simulated.regressors[k]].summary.name,
        correlation(firstLane(regressors[k]), firstLane(first.scores)));
  }
  // The variogram's chart shows several draws of the scores together, as any one has its own scale.
  Silent silent(monitor);
  LagOptions lags = LagOptions::suitedTo(scores);
  const Anisotropy axes = summary.model.anisotropy();
  if (axes.ratio < 1)
    lags.azimuths = {std::round(axes.azimuth), std::fmod(std::round(axes.azimuth) + 450, 180)};
  for (std::size_t lane = 0; lane < kBatch; ++lane) {
    for (std::size_t i = 0; i < scores.size(); ++i) {
      scores[i].value = first.scores[i][lane];
      for (std::size_t k = 0; k < regressors.size(); ++k)
        scores[i].value -= first.coefficients[k + 1][lane] * regressors[k][i][lane];
    }
    const ExperimentalVariogram one = experimentalVariogram(subsample(scores, 3000), lags, silent);
    if (lane == 0) summary.lags = one;
    for (std::size_t d = 0; d < one.size(); ++d) {
      for (std::size_t k = 0; k < one[d].lags.size(); ++k) {
        double& mean = summary.lags[d].lags[k].gamma;
        mean += (one[d].lags[k].gamma - mean) / real(lane + 1);
      }
    }
  }
  Stage named(monitor, 1, 1, summary.name + ": ");
  summary.pairs.emplace(scores, named);
}

}  // namespace orestat
