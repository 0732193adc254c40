#include "geostat/counting/selector.h"

#include <algorithm>
#include <cmath>

#include "geostat/classes/classes.h"

namespace orestat {
namespace {

/// The columns that follow the elements'. The model's others come after them.
enum Column { kThickness, kDensity, kDistance, kSpacing, kX, kY, kEquivalent, kValue, kOthers };

ExpressionVariables::Label labelOf(std::string name, const std::vector<std::string>& words) {
  std::vector<double> numbers;
  for (const std::string& word : words) numbers.push_back(parseNumber(word).value_or(kNoValue));
  return {std::move(name), words, numbers, numbers};
}

void requireRightKinds(const Selection& selection) {
  if (selection.value && selection.value->isTest()) {
    throw Error(
        i18n("VALUE is true or false, and not the value of a tonne. Give it as CONDITION, or write "
             "a value such as 18 * \"Zn\" - 95."));
  }
  if (!selection.condition || selection.condition->isTest()) return;
  const Expression& condition = *selection.condition;
  if (condition.kind == Expression::kNumber || condition.name == "if" || condition.name == "*" ||
      condition.name == "coalesce")
    return;
  throw Error(
      i18n("CONDITION is a number, and not true or false. Compare it with something, as in "
           "\"SiO2\" < 4."));
}

}  // namespace

Contents contentsOf(const DepositModel& model, const Selection& selection) {
  const DepositVariables& variables = model.variables;
  return {.elements = variables.elements,
          .hasGrade = variables.hasGrade,
          .equivalent = selection.equivalent,
          .hasVolume = !variables.hasGrade || !variables.density,
          .hasValue = selection.value.has_value(),
          .lengthUnit = model.units.lengthSymbol()};
}

ExpressionVariables variablesOf(const DepositModel& model, const Selection& selection) {
  ExpressionVariables all;
  for (const Element& element : model.variables.elements) {
    all.columns.push_back({element.name});
    if (element.column != element.name) all.columns.back().push_back(element.column);
  }
  const std::size_t first = all.columns.size();
  for (const char* name : {"thickness", "density", "distance", "spacing", "xc", "yc"})
    all.columns.push_back({name});
  all.columns.resize(first + kOthers);
  if (!selection.equivalent.empty()) all.columns[first + kEquivalent] = {"equivalent"};
  if (selection.value) all.columns[first + kValue] = {"value"};
  for (const std::string& name : model.variables.others) all.columns.push_back({name});
  // On a flat section the two thicknesses are one.
  if (std::ranges::count(model.variables.others, kTrueThicknessVariable) == 0)
    all.columns[first + kThickness].emplace_back(kTrueThicknessVariable);

  if (selection.classifies()) {
    // Unclassified ground has no rank, so that "class" <= 2 does not take it in.
    all.labels.push_back({"class",
                          {nameOfClass(kUnclassified), nameOfClass(kMeasured),
                           nameOfClass(kIndicated), nameOfClass(kInferred)},
                          {kUnclassified, kMeasured, kIndicated, kInferred},
                          {kNoValue, kMeasured, kIndicated, kInferred}});
  }
  if (!model.domains.empty()) all.labels.push_back(labelOf("domain", model.domains));
  if (model.hasGroups()) {
    std::vector<std::string> names(model.groups.size());
    std::ranges::transform(model.groups, names.begin(), &DepositGroup::name);
    all.labels.push_back(labelOf("group", names));
  }
  return all;
}

Selector::Selector(const DepositModel& model, const Selection& selection)
    : model_(model),
      selection_(selection),
      contents_(contentsOf(model, selection)),
      inPlace_(model.realisations),
      mined_(inPlace_),
      meetingCondition_(inPlace_),
      volumePerTonne_(inPlace_),
      valueOrZero_(inPlace_) {
  requireRightKinds(selection);
  ExpressionVariables variables = variablesOf(model, selection);
  columns_.assign(variables.columns.size(), inPlace_);
  const std::vector<std::string>& others = model.variables.others;
  const auto own = std::ranges::find(others, kTrueThicknessVariable);
  trueThickness_ = own == others.end() ? std::size_t{kThickness} : kOthers + (own - others.begin());
  std::ranges::fill(column(kThickness), model.variables.thickness.value_or(0));
  std::ranges::fill(column(kDensity), model.variables.density.value_or(0));
  if (selection.condition)
    condition_.emplace(*selection.condition, variables, model.realisations, "CONDITION");
  variables.columns[contents_.elements.size() + kValue].clear();
  if (selection.value) value_.emplace(*selection.value, variables, model.realisations, "VALUE");
}

std::vector<double>& Selector::column(std::size_t afterElements) {
  return columns_[contents_.elements.size() + afterElements];
}

void Selector::load(const DepositBlock& block, std::span<const float> values) {
  const DepositVariables& variables = model_.variables;
  const float* next = values.data();
  const auto take = [&](std::vector<double>& to) {
    std::copy_n(next, to.size(), to.begin());
    next += to.size();
  };
  for (std::size_t k = 0; k < variables.elements.size(); ++k) take(columns_[k]);
  if (!variables.thickness) take(column(kThickness));
  if (!variables.density) take(column(kDensity));
  for (std::size_t k = 0; k < variables.others.size(); ++k) take(column(kOthers + k));
  if (!value_ && !condition_) return;
  const Point centre = model_.grid.centre(block.cell);
  for (const auto& [index, value] :
       {std::pair(kDistance, block.distance), std::pair(kSpacing, block.spacing),
        std::pair(kX, centre.x), std::pair(kY, centre.y)})
    std::ranges::fill(column(index), value);
}

void Selector::dilute() {
  const std::vector<double>& thickness = column(kThickness);
  const std::vector<double>& trueThickness = column(trueThickness_);
  const double width = selection_.miningWidth;
  for (std::size_t r = 0; r < mined_.size(); ++r) {
    if (!(trueThickness[r] < width)) continue;
    // Tonnes follow the thickness square to the section, and the mining width the true one.
    const double oreShare = trueThickness[r] / width;
    mined_[r] =
        model_.units.tonnes(model_.grid.cellArea(), oreShare > 0 ? thickness[r] / oreShare : width,
                            column(kDensity)[r]);
    for (std::size_t k = 0; k < contents_.elements.size(); ++k) {
      if (contents_.elements[k].isGrade()) columns_[k][r] *= oreShare;
    }
  }
}

const SelectedBlock& Selector::select(const DepositBlock& block, std::span<const float> values,
                                      int resourceClass) {
  load(block, values);
  const std::vector<double>& thickness = column(kThickness);
  const std::vector<double>& density = column(kDensity);
  const double unitTonnes = model_.units.tonnes(model_.grid.cellArea(), 1, 1);
  for (std::size_t r = 0; r < inPlace_.size(); ++r)
    mined_[r] = inPlace_[r] = unitTonnes * thickness[r] * density[r];
  if (selection_.miningWidth > 0) dilute();

  RealisedBlock& mined = selected_.mined;
  mined.tonnes = mined_;
  mined.grades.assign(columns_.begin(), columns_.begin() + std::ssize(contents_.elements));
  mined.cutoffGrade = contents_.hasGrade ? columns_.front() : thickness;
  if (!contents_.equivalent.empty()) {
    std::vector<double>& sum = column(kEquivalent);
    std::ranges::fill(sum, 0.0);
    for (std::size_t k = 0; k < contents_.equivalent.size(); ++k) {
      for (std::size_t r = 0; r < sum.size(); ++r)
        sum[r] += contents_.equivalent[k] * columns_[k][r];
    }
    mined.cutoffGrade = mined.grades.emplace_back(sum);
  }
  if (contents_.hasVolume) {
    std::ranges::transform(density, volumePerTonne_.begin(),
                           [](double one) { return one > 0 ? 1 / one : 0; });
    mined.grades.emplace_back(volumePerTonne_);
  }

  std::array<std::size_t, 3> labels{};
  std::size_t label = 0;
  if (selection_.classifies()) labels[label++] = std::max(resourceClass, kUnclassified);
  if (!model_.domains.empty()) labels[label++] = model_.partOf(block).domain;
  labels[label] = model_.partOf(block).group;
  if (value_) {
    std::ranges::copy(value_->evaluate(columns_, labels), column(kValue).begin());
    std::ranges::transform(column(kValue), valueOrZero_.begin(),
                           [](double value) { return std::isnan(value) ? 0 : value; });
    mined.cutoffGrade = column(kValue);
    mined.grades.emplace_back(valueOrZero_);
  }
  selected_.tonnesMeetingCondition = mined_;
  if (condition_) {
    std::ranges::transform(
        condition_->evaluate(columns_, labels), mined_, meetingCondition_.begin(),
        [](double met, double tonnes) { return std::abs(met) > 0 ? tonnes : 0; });
    selected_.tonnesMeetingCondition = meetingCondition_;
  }
  selected_.tonnesInPlace = inPlace_;
  selected_.thickness = thickness;
  selected_.trueThickness = column(trueThickness_);
  selected_.density = density;
  selected_.others = std::span(columns_).last(model_.variables.others.size());
  return selected_;
}

}  // namespace orestat
