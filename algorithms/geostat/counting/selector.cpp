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

double tonnesIf(double met, double tonnes) { return std::abs(met) > 0 ? tonnes : 0; }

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
  if (!model.variables.rocks.empty()) all.labels.push_back(labelOf("rock", model.variables.rocks));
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
  if (!model.variables.rocks.empty()) {
    rockLabel_ = variables.labels.size() - 1;
    gradesMeetingCondition_.assign(contents_.count(), inPlace_);
    rocks_.assign(model.variables.rocks.size(),
                  {inPlace_, inPlace_, inPlace_, inPlace_, inPlace_, gradesMeetingCondition_});
    selected_.rockCount = rocks_.size();
  }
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

void Selector::loadRocks(std::span<const float> values) {
  const DepositVariables& variables = model_.variables;
  const std::size_t count = model_.realisations;
  const std::size_t elements = contents_.elements.size();
  const std::vector<double>& density = column(kDensity);
  selected_.rocks.clear();
  for (std::size_t k = 0; k < rocks_.size(); ++k) {
    const std::span<const float> own =
        values.subspan((variables.rocksIndex() + k * variables.countInRock()) * count);
    if (std::ranges::count(own.first(count), 0.0F) == std::ssize(mined_)) continue;
    RockColumns& rock = rocks_[k];
    for (std::size_t r = 0; r < count; ++r) {
      rock.tonnesShare[r] = own[r];
      rock.tonnes[r] = own[r] * mined_[r];
      rock.density[r] = variables.density ? density[r] : own[(1 + elements) * count + r];
      const double volume = rock.density[r] > 0 ? 1 / rock.density[r] : 0;
      rock.volumeShare[r] = own[r] * volume * density[r];
      if (contents_.hasVolume) rock.grades[contents_.volumeIndex()][r] = volume;
      const double oreShare = mined_[r] > 0 ? inPlace_[r] / mined_[r] : 1;
      double equivalent = 0;
      for (std::size_t e = 0; e < elements; ++e) {
        rock.grades[e][r] =
            own[(1 + e) * count + r] * (contents_.elements[e].isGrade() ? oreShare : 1);
        if (e < contents_.equivalent.size())
          equivalent += contents_.equivalent[e] * rock.grades[e][r];
      }
      if (!contents_.equivalent.empty()) rock.grades[contents_.equivalentIndex()][r] = equivalent;
    }
    selected_.rocks.push_back(
        {k,
         {rock.tonnes, selected_.mined.cutoffGrade, {rock.grades.begin(), rock.grades.end()}},
         rock.tonnes,
         rock.volumeShare});
  }
}

void Selector::swapColumns(RockColumns& rock) {
  for (std::size_t e = 0; e < contents_.elements.size(); ++e) columns_[e].swap(rock.grades[e]);
  if (!contents_.equivalent.empty())
    column(kEquivalent).swap(rock.grades[contents_.equivalentIndex()]);
  column(kDensity).swap(rock.density);
}

// A value that names the rock, as a recovery does, is worked out for each rock from its own grades.
// Any other is the block's, and its rocks share what its bends add to the sum of theirs.
void Selector::findValue(Labels labels) {
  std::vector<double>& value = column(kValue);
  const std::size_t index = contents_.valueIndex();
  std::vector<double>& ofRocks = valueOrZero_;
  std::ranges::fill(ofRocks, 0.0);
  for (const SelectedRock& selected : selected_.rocks) {
    RockColumns& rock = rocks_[selected.rock];
    labels[rockLabel_] = selected.rock;
    swapColumns(rock);
    std::ranges::copy(value_->evaluate(columns_, labels), rock.grades[index].begin());
    swapColumns(rock);
    for (std::size_t r = 0; r < value.size(); ++r) {
      if (rock.tonnesShare[r] > 0) ofRocks[r] += rock.tonnesShare[r] * rock.grades[index][r];
    }
  }
  if (!rocks_.empty() && value_->usesLabel(rockLabel_)) {
    std::ranges::copy(ofRocks, value.begin());
  } else {
    std::ranges::copy(value_->evaluate(columns_, labels), value.begin());
  }
  const auto orZero = [](double one) { return std::isnan(one) ? 0 : one; };
  for (SelectedRock& selected : selected_.rocks) {
    std::vector<double>& own = rocks_[selected.rock].grades[index];
    for (std::size_t r = 0; r < own.size(); ++r)
      own[r] = orZero(value[r] + orZero(own[r] - ofRocks[r]));
    selected.mined.cutoffGrade = value;
  }
  std::ranges::transform(value, valueOrZero_.begin(), orZero);
  selected_.mined.cutoffGrade = value;
  selected_.mined.grades.emplace_back(valueOrZero_);
}

void Selector::applyCondition(Labels labels) {
  selected_.tonnesMeetingCondition = mined_;
  selected_.gradesMeetingCondition = selected_.mined.grades;
  if (!condition_) return;
  selected_.tonnesMeetingCondition = meetingCondition_;
  const bool namesRock = !rocks_.empty() && condition_->usesLabel(rockLabel_);
  std::span<const double> met;
  if (!namesRock) {
    met = condition_->evaluate(columns_, labels);
    std::ranges::transform(met, mined_, meetingCondition_.begin(), tonnesIf);
  }
  for (SelectedRock& selected : selected_.rocks) {
    RockColumns& rock = rocks_[selected.rock];
    labels[rockLabel_] = selected.rock;
    if (namesRock) met = condition_->evaluate(columns_, labels);
    std::ranges::transform(met, rock.tonnes, rock.meetingCondition.begin(), tonnesIf);
    selected.tonnesMeetingCondition = rock.meetingCondition;
  }
  if (namesRock) addUpRocksMeetingCondition();
}

void Selector::addUpRocksMeetingCondition() {
  for (std::size_t r = 0; r < mined_.size(); ++r) {
    double tonnes = 0;
    for (const SelectedRock& rock : selected_.rocks) tonnes += rock.tonnesMeetingCondition[r];
    meetingCondition_[r] = tonnes;
    for (std::size_t c = 0; c < contents_.count(); ++c) {
      double metal = 0;
      for (const SelectedRock& rock : selected_.rocks)
        metal += rock.tonnesMeetingCondition[r] * rock.mined.grades[c][r];
      gradesMeetingCondition_[c][r] = tonnes > 0 ? metal / tonnes : 0;
    }
  }
  selected_.gradesMeetingCondition.assign(gradesMeetingCondition_.begin(),
                                          gradesMeetingCondition_.end());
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

  Labels labels{};
  std::size_t label = 0;
  if (selection_.classifies()) labels[label++] = std::max(resourceClass, kUnclassified);
  if (!model_.domains.empty()) labels[label++] = model_.partOf(block).domain;
  labels[label] = model_.partOf(block).group;
  loadRocks(values);
  if (value_) findValue(labels);
  applyCondition(labels);
  selected_.tonnesInPlace = inPlace_;
  selected_.thickness = thickness;
  selected_.trueThickness = column(trueThickness_);
  selected_.density = density;
  selected_.others = std::span(columns_).last(model_.variables.others.size());
  return selected_;
}

}  // namespace orestat
