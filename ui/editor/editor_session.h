#pragma once

#include <QUndoStack>
#include <map>

#include "geostat/variogram/experimental.h"
#include "geostat/variogram/model.h"
#include "ui/editor/background.h"

namespace orestat {

/// All that the user can change, and so all that undo restores.
struct EditorState {
  VariogramModel model;
  LagOptions lags;
  /// By direction and lag number; 1 where there is no entry.
  std::map<std::pair<std::size_t, std::size_t>, double> emphasis{};

  friend bool operator==(const EditorState&, const EditorState&) = default;
};

/// The variogram editor without its widgets: the state, its history, and the work that follows
/// each change.
class EditorSession {
 public:
  /// Gives tidy samples of the variable to model. It runs on another thread.
  using Loader = std::function<Samples(Monitor&)>;

  /// `onChange` is called whenever anything here has changed.
  explicit EditorSession(std::function<void()> onChange);

  /// A model is fitted if there is none yet. A null loader means no samples.
  void load(const Loader& loader);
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
  [[nodiscard]] bool hasSamples() const { return samples_ != nullptr; }
  [[nodiscard]] bool hasModel() const { return !state_.model.structures.empty(); }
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
  SharedSamples samples_;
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
