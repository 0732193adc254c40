#pragma once

#include <QUndoStack>
#include <map>

#include "geostat/fitting/variable.h"
#include "geostat/variogram/experimental.h"
#include "geostat/variogram/model_text.h"
#include "ui/widgets/background.h"

namespace orestat {

/// Which samples are modelled.
struct EditorSource {
  std::string layer{};
  std::string field{};
  Variable variable = Variable::kGrade;
  /// Empty for all the samples.
  std::string domain{};

  friend bool operator==(const EditorSource&, const EditorSource&) = default;
};

/// All that the user can change, and so all that undo restores.
struct EditorState {
  VariogramModel model;
  LagOptions lags;
  /// By direction and lag number; 1 where there is no entry.
  std::map<std::pair<std::size_t, std::size_t>, double> emphasis{};
  EditorSource source{};
  SharedSamples samples{};
  double variance = 0;
  double declusteredVariance = 0;
  /// The models of the other domains.
  ModelBook others{};

  /// With `model` among them.
  [[nodiscard]] ModelBook book() const;

  friend bool operator==(const EditorState&, const EditorState&) = default;
};

/// A direction and the one square to it, in whole degrees from 0 to 179.
std::vector<double> squareDirections(double azimuth);

/// The variogram editor without its widgets: the state, its history, and the work that follows
/// each change.
class EditorSession {
 public:
  /// Gives tidy samples of the variable to model. It runs on another thread.
  using Loader = std::function<Samples(Monitor&)>;

  /// `onChange` is called whenever anything here has changed.
  explicit EditorSession(std::function<void()> onChange);

  /// Goes over to other samples, in a step that can be undone. A domain keeps its model; another
  /// layer, grade or variable is fitted afresh. A null loader means no samples.
  void load(const Loader& loader, const EditorSource& source);
  /// A change that can be undone.
  void edit(const std::function<void(EditorState&)>& change);
  /// Shows a model during a drag; `edit` then makes the whole drag one step.
  void preview(VariogramModel model);
  /// Refits the present structures, or else chooses them too.
  void fit(bool keepStructures);
  void complain(const std::string& message);

  [[nodiscard]] const EditorState& state() const { return state_; }
  [[nodiscard]] const ExperimentalVariogram& variogram() const { return variogram_; }
  [[nodiscard]] const VariogramMap& map() const { return map_; }
  [[nodiscard]] bool hasSamples() const { return state_.samples != nullptr; }
  [[nodiscard]] bool isLoading() const { return loading_.busy(); }
  [[nodiscard]] bool hasModel() const { return !state_.model.structures.empty(); }
  [[nodiscard]] bool hasComplaint() const { return !complaint_.empty(); }
  [[nodiscard]] bool busy() const;
  /// What is going on, what went wrong, or the cross-validation error.
  [[nodiscard]] std::string status() const;
  [[nodiscard]] QUndoStack& history() { return history_; }

 private:
  class Step;
  void restore(const EditorState& state);
  void measure();
  void validate();

  std::function<void()> onChange_;
  EditorState state_;
  /// The state without any preview.
  EditorState settled_;
  ExperimentalVariogram variogram_;
  VariogramMap map_;
  double error_ = kNoValue;
  double earlierError_ = kNoValue;
  std::string complaint_;
  QUndoStack history_;
  Background loading_;
  Background measuring_;
  Background fitting_;
  Background validating_;
};

}  // namespace orestat
