#include "geostat/simulation/domain_simulator.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "geostat/base/parallel.h"
#include "geostat/base/random_stream.h"
#include "geostat/inference/back_transform.h"
#include "geostat/simulation/unconditional_field.h"

namespace orestat {
namespace {

/// Each variable has a stream of random numbers for its field, and another for its nugget.
std::uint64_t fieldStream(const SimulatedVariable& variable) { return 2 * variable.stream; }
std::uint64_t nuggetStream(const SimulatedVariable& variable) { return 2 * variable.stream + 1; }

/// Classical realisations stay independent, since two opposite ones would be mirror images.
bool isPaired(const SimulatedVariable& variable) { return variable.draws[0].tables.size() > 1; }

/// Whether two variables differ in nothing but their scores, as a grade does from itself capped.
/// They then have one unconditional field and the same kriging weights.
bool areTwins(const SimulatedVariable& a, const SimulatedVariable& b, std::size_t batch) {
  return a.stream == b.stream && a.sites == b.sites && isPaired(a) == isPaired(b) &&
         a.draws[batch].variograms == b.draws[batch].variograms;
}

}  // namespace

void requireSimulationFits(double nodes, std::size_t neighbours) {
  if (nodes <= 1e7 && nodes * real(neighbours) <= 2.4e8) return;
  throw Error(
      i18n("The simulation would have %1 nodes with %2 neighbours each; the limit is 10,000,000 "
           "nodes and 240,000,000 neighbours in all. Use a larger CELL_SIZE, or a smaller "
           "DISCRETISATION, EXTENT or MAX_SAMPLES.",
           nodes, neighbours));
}

/// Turns one batch's fields into the values of targets.
class DomainSimulator::Averager {
 public:
  /// Takes the fields as conditional() gives them, and adds each one's mean and regressors' parts.
  Averager(const DomainSimulator& simulator, std::size_t batch, std::vector<Field> fields)
      : simulator_(simulator),
        variables_(simulator.model_.variables),
        batch_(batch),
        fields_(std::move(fields)),
        loadings_(variables_.size(), std::vector<Floats>(variables_.size())),
        averages_(variables_.size()),
        tables_(variables_.size()),
        weighsOthers_(variables_.size()) {
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      if (variables_[v].sites.empty()) continue;
      addRegression(v);
      if (simulator.nodes_.size() > simulator.targets_.size()) tabulate(v);
      for (const ScoreTable& table : variables_[v].draws[batch].tables)
        tables_[v].emplace_back(table);
    }
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      std::vector<Floats>& row = nuggetsWithWeights_.emplace_back();
      for (const std::size_t w : variables_[v].weights) {
        row.push_back(nuggetCovariance(v, w));
        weighsOthers_[w] = true;
      }
      order_.push_back(v);
    }
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      isPlain_.push_back(!variables_[v].sites.empty() && variables_[v].weights.empty() &&
                         !weighsOthers_[v]);
    }
    std::ranges::stable_sort(order_, {},
                             [&](std::size_t v) { return variables_[v].weights.size(); });
  }

  void writePoint(std::size_t node, Floats* out) const {
    const std::uint32_t site = simulator_.sites_[simulator_.model_.places.size() + node];
    for (std::size_t v = 0; v < variables_.size(); ++v) {
      const SimulatedVariable& variable = variables_[v];
      const auto found = std::ranges::lower_bound(variable.sites, site);
      const double known = found != variable.sites.end() && *found == site
                               ? variable.values[found - variable.sites.begin()]
                               : variable.constant;
      out[v] = Floats::all(known);
      if (!std::isnan(known) || variable.sites.empty()) continue;
      Floats score = fields_[v][node];
      for (std::size_t source = 0; source <= v; ++source) {
        if (source < v && variable.regressors.empty()) continue;
        score +=
            loadings_[v][source] * batchOfNormals(simulator_.random_, simulator_.addresses_[site],
                                                  nuggetStream(variables_[source]), batch_);
      }
      const std::vector<IndexedScoreTable>& tables = tables_[v];
      for (std::size_t lane = 0; lane < kBatch; ++lane)
        out[v].set(lane, tables[tables.size() > 1 ? lane : 0].gradeOf(score[lane]));
    }
  }

  void writeBlock(std::size_t firstNode, std::size_t nodes, Floats* out) {
    values_.resize(variables_.size() * nodes);
    slopes_.resize(values_.size());
    for (const std::size_t v : order_)
      out[v] = isPlain_[v] ? plainAverageOf(v, firstNode, nodes) : averageOf(v, firstNode, nodes);
  }

  void writeMixed(const PointMixer& mixer, std::size_t firstNode, std::size_t nodes, Floats* out) {
    atNodes_.resize(variables_.size() * nodes);
    for (std::size_t i = 0; i < nodes; ++i)
      writeBlock(firstNode + i, 1, &atNodes_[i * variables_.size()]);
    mixer.mix(atNodes_, nodes, out);
  }

 private:
  using Doubles = std::array<double, kBatch>;

  void addRegression(std::size_t v) {
    const BatchDraw& draw = variables_[v].draws[batch_];
    loadings_[v][v] = squareRoot(BatchVariogram(draw.variograms).nugget);
    for (Floats& score : fields_[v]) score += draw.coefficients.front();
    for (std::size_t k = 0; k < variables_[v].regressors.size(); ++k) {
      const std::size_t earlier = variables_[v].regressors[k];
      const Floats slope = draw.coefficients[k + 1];
      for (std::size_t node = 0; node < fields_[v].size(); ++node)
        fields_[v][node] += slope * fields_[earlier][node];
      for (std::size_t source = 0; source <= earlier; ++source)
        loadings_[v][source] += slope * loadings_[earlier][source];
    }
  }

  void tabulate(std::size_t v) {
    const BatchDraw& draw = variables_[v].draws[batch_];
    const Floats nugget = nuggetCovariance(v, v);
    for (std::size_t lane = 0; lane < kBatch; ++lane) {
      const auto score = [&](const Floats& scores) { return scores[lane]; };
      const auto [low, high] = std::ranges::minmax(draw.scores, {}, score);
      const double margin = std::max(2.0, (high[lane] - low[lane]) / 3.0);
      averages_[v].emplace_back(draw.tables[lane % draw.tables.size()], nugget[lane],
                                low[lane] - margin, high[lane] + margin);
    }
  }

  [[nodiscard]] Floats nuggetCovariance(std::size_t a, std::size_t b) const {
    return simd::dot(loadings_[a].data(), loadings_[b].data(), variables_.size());
  }

  [[nodiscard]] Floats plainAverageOf(std::size_t v, std::size_t firstNode,
                                      std::size_t nodes) const {
    Floats means{};
    for (std::size_t lane = 0; lane < kBatch; ++lane) {
      const NuggetAverage& valueOf = averages_[v][lane];
      double sum = 0;
      for (const Floats& score : std::span(fields_[v]).subspan(firstNode, nodes))
        sum += valueOf(score[lane]);
      means.set(lane, sum / real(nodes));
    }
    return means;
  }

  /// The variables that weigh `v` have just been averaged over the same nodes.
  Floats averageOf(std::size_t v, std::size_t firstNode, std::size_t nodes) {
    const SimulatedVariable& variable = variables_[v];
    const bool varies = !variable.sites.empty();
    const bool needsSlopes = varies && weighsOthers_[v];
    Doubles plain{};
    Doubles weighted{};
    Doubles weights{};
    for (std::size_t i = 0; i < nodes; ++i) {
      Doubles score{};
      Doubles weight{};
      weight.fill(1);
      if (varies) std::ranges::copy(fields_[v][firstNode + i].values, score.begin());
      for (std::size_t k = 0; k < variable.weights.size(); ++k) {
        const std::size_t place = variable.weights[k] * nodes + i;
        for (std::size_t lane = 0; lane < kBatch; ++lane) {
          weight[lane] *= values_[place][lane];
          score[lane] += nuggetsWithWeights_[v][k][lane] * slopes_[place][lane];
        }
      }
      for (std::size_t lane = 0; lane < kBatch; ++lane) {
        const double value = values_[v * nodes + i][lane] =
            varies ? averages_[v][lane](score[lane]) : variable.constant;
        slopes_[v * nodes + i][lane] = needsSlopes ? averages_[v][lane].logSlope(score[lane]) : 0;
        plain[lane] += value;
        weighted[lane] += weight[lane] * value;
        weights[lane] += weight[lane];
      }
    }
    Floats means{};
    for (std::size_t lane = 0; lane < kBatch; ++lane)
      means.set(lane,
                weights[lane] > 0 ? weighted[lane] / weights[lane] : plain[lane] / real(nodes));
    return means;
  }

  const DomainSimulator& simulator_;
  const std::vector<SimulatedVariable>& variables_;
  std::size_t batch_;
  std::vector<Field> fields_;
  /// For each variable, how its nugget is made of each variable's own standard normal noise.
  std::vector<std::vector<Floats>> loadings_;
  std::vector<std::vector<Floats>> nuggetsWithWeights_;
  std::vector<std::vector<NuggetAverage>> averages_;
  std::vector<std::vector<IndexedScoreTable>> tables_;
  std::vector<bool> weighsOthers_;
  /// It varies, and neither has weights nor weighs another.
  std::vector<bool> isPlain_;
  /// Each variable comes after those that weigh it.
  std::vector<std::size_t> order_;
  std::vector<Doubles> values_;
  std::vector<Doubles> slopes_;
  std::vector<Floats> atNodes_;
};

DomainSimulator::DomainSimulator(const DomainModel& model, std::vector<const Target*> targets,
                                 std::uint64_t seed, Monitor& monitor)
    : model_(model),
      targets_(std::move(targets)),
      random_(seed),
      conditionings_(model.variables.size()) {
  std::vector<Point> nodes;
  for (const Target* target : targets_) {
    for (const Point offset : target->support->offsets) nodes.push_back(target->at + offset);
  }
  requireSimulationFits(real(nodes.size()), 1);
  const std::vector<Point> places = findSites(nodes, monitor);
  const Fabric* fabric = model.fabric();
  nodes_ = Places(fabric, std::move(nodes));
  Box frame;
  for (const Point place : model.places) frame.include(place);
  addresses_ = addressesOf(places, frame, monitor);
  Silent silent(monitor);
  for (std::size_t v = 0; v < model.variables.size(); ++v) {
    const SimulatedVariable& variable = model.variables[v];
    if (variable.sites.empty()) continue;
    if (!path_) {
      const std::optional<NodeGrid> grid =
          fabric != nullptr ? std::nullopt : NodeGrid::through(nodes_.points(), places, frame.low);
      path_.emplace(places, kPathNeighbours, variable.search.ellipse, random_, monitor, addresses_,
                    grid ? &*grid : nullptr, fabric);
    }
    std::vector<Point> samples;
    for (const std::uint32_t site : variable.sites) samples.push_back(model.places[site]);
    conditionings_[v] = std::make_shared<const Conditioning>(fabric, std::move(samples), nodes_,
                                                             variable.search, silent);
  }
  stepOfSite_.resize(places.size());
  for (std::uint32_t step = 0; path_ && step < places.size(); ++step)
    stepOfSite_[path_->placeAt(step)] = step;
}

std::vector<Point> DomainSimulator::findSites(const std::vector<Point>& nodes,
                                              const Monitor& monitor) {
  std::vector<Point> places = model_.places;
  std::vector<std::pair<Point, std::uint32_t>> sorted;
  for (const std::vector<Point>* points : {&model_.places, &nodes}) {
    for (const Point point : *points)
      sorted.emplace_back(point, static_cast<std::uint32_t>(sorted.size()));
  }
  sortOrCancel(sorted, monitor, [](const auto& a, const auto& b) {
    return a.first < b.first || (a.first == b.first && a.second < b.second);
  });
  sites_.resize(sorted.size());
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const auto& [at, index] = sorted[i];
    if (index < model_.places.size()) {
      sites_[index] = index;
    } else if (i > 0 && sorted[i - 1].first == at) {
      sites_[index] = sites_[sorted[i - 1].second];
    } else {
      sites_[index] = static_cast<std::uint32_t>(places.size());
      places.push_back(at);
    }
  }
  return places;
}

bool DomainSimulator::sharesVariograms() const {
  return std::ranges::all_of(model_.variables, [](const SimulatedVariable& variable) {
    return variable.sites.empty() || variable.draws[0].variograms.size() == 1;
  });
}

DomainSimulator::Field DomainSimulator::differencesFrom(const Field& unconditional,
                                                        const SimulatedVariable& variable,
                                                        std::size_t batch) const {
  const BatchDraw& draw = variable.draws[batch];
  const Floats nuggetDeviation = squareRoot(BatchVariogram(draw.variograms).nugget);
  const std::vector<Field> regressors = model_.regressorsOf(variable, batch);
  Field differences = draw.scores;
  for (std::size_t i = 0; i < differences.size(); ++i) {
    const std::uint32_t site = variable.sites[i];
    differences[i] -=
        draw.coefficients.front() + unconditional[stepOfSite_[site]] +
        nuggetDeviation * batchOfNormals(random_, addresses_[site], nuggetStream(variable), batch,
                                         isPaired(variable));
    for (std::size_t k = 0; k < regressors.size(); ++k)
      differences[i] -= draw.coefficients[k + 1] * regressors[k][i];
  }
  return differences;
}

std::vector<DomainSimulator::Field> DomainSimulator::conditional(
    const std::vector<std::size_t>& twins, std::size_t first, std::size_t count,
    const Monitor& monitor) const {
  const SimulatedVariable& variable = model_.variables[twins.front()];
  const BatchVariogram variogram(variable.draws[first].variograms);
  const bool arePaired = isPaired(variable);
  const auto normals = [&](std::uint32_t site, std::size_t field) {
    return batchOfNormals(random_, addresses_[site], fieldStream(variable), first + field,
                          arePaired);
  };
  std::vector<Field> byStep = unconditionalFields(
      *path_, variogram, variable.draws[first].variograms.size() == 1, count, normals, monitor);
  std::vector<Field> differences;
  std::vector<Field> fields;
  for (std::size_t f = 0; f < count; ++f) {
    Field byNode(nodes_.size());
    for (std::size_t node = 0; node < nodes_.size(); ++node)
      byNode[node] = byStep[f][stepOfSite_[sites_[model_.places.size() + node]]];
    for (const std::size_t v : twins)
      differences.push_back(differencesFrom(byStep[f], model_.variables[v], first + f));
    byStep[f] = Field();
    fields.insert(fields.end(), twins.size() - 1, byNode);
    fields.push_back(std::move(byNode));
  }
  conditionings_[twins.front()]->addKriged(variogram, nodes_, differences, fields, monitor);
  return fields;
}

std::vector<std::vector<Floats>> DomainSimulator::realise(std::size_t first, std::size_t count,
                                                          const Monitor& monitor) const {
  const std::size_t variables = model_.variables.size();
  std::vector byBatch(count, std::vector<Field>(variables));
  for (std::size_t v = 0; v < variables; ++v) {
    if (model_.variables[v].sites.empty() || !byBatch[0][v].empty()) continue;
    std::vector<std::size_t> twins{v};
    for (std::size_t other = v + 1; other < variables; ++other) {
      if (areTwins(model_.variables[v], model_.variables[other], first)) twins.push_back(other);
    }
    std::vector<Field> fields = conditional(twins, first, count, monitor);
    for (std::size_t i = 0; i < fields.size(); ++i)
      byBatch[i / twins.size()][twins[i % twins.size()]] = std::move(fields[i]);
  }
  std::vector<std::vector<Floats>> batches;
  for (std::size_t f = 0; f < count; ++f) {
    Averager averager(*this, first + f, std::move(byBatch[f]));
    std::vector<Floats>& values = batches.emplace_back(targets_.size() * model_.outputs());
    for (std::size_t t = 0, node = 0; t < targets_.size();
         node += targets_[t++]->support->offsets.size()) {
      if (t % 256 == 0) monitor.stopIfCancelled();
      if (model_.mixer) {
        averager.writeMixed(*model_.mixer, node, targets_[t]->support->offsets.size(),
                            &values[t * model_.outputs()]);
      } else if (targets_[t]->support->isPoint()) {
        averager.writePoint(node, &values[t * variables]);
      } else {
        averager.writeBlock(node, targets_[t]->support->offsets.size(), &values[t * variables]);
      }
    }
  }
  return batches;
}

}  // namespace orestat
