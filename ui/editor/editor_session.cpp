#include "ui/editor/editor_session.h"

#include "geostat/fitting/auto_fit.h"
#include "ui/axis.h"

namespace orestat {
namespace {

/// Enough for a steady variogram, and few enough that each change answers within a second or so.
constexpr std::size_t kMostSamples = 20000;

}  // namespace

class EditorSession::Step : public QUndoCommand {
 public:
  Step(EditorSession& session, EditorState after)
      : session_(session), before_(session.settled_), after_(std::move(after)) {}
  void undo() override { session_.restore(before_); }
  void redo() override { session_.restore(after_); }

 private:
  EditorSession& session_;
  EditorState before_;
  EditorState after_;
};

EditorSession::EditorSession(std::function<void()> onChange)
    : onChange_(std::move(onChange)),
      loading_([this](const std::string& message) { complain(message); }),
      measuring_([this](const std::string& message) { complain(message); }),
      fitting_([this](const std::string& message) { complain(message); }),
      validating_([this](const std::string& message) { complain(message); }) {}

void EditorSession::load(const Loader& loader) {
  for (Background* work : {&loading_, &measuring_, &fitting_, &validating_}) work->cancel();
  samples_.reset();
  variogram_.clear();
  map_ = {};
  error_ = earlierError_ = kNoValue;
  complaint_.clear();
  if (loader) {
    loading_.start([this, loader](Monitor& monitor) {
      Samples samples = subsample(loader(monitor), kMostSamples);
      assignFolds(samples, false);
      return [this, lags = LagOptions::suitedTo(samples), loaded = shared(samples)] {
        samples_ = loaded;
        history_.clear();
        state_ = {state_.model, lags};
        const Anisotropy axes = state_.model.anisotropy();
        if (axes.ratio < 1)
          state_.lags.azimuths = {axes.azimuth, std::fmod(axes.azimuth + 450, 180)};
        settled_ = state_;
        measure();
        hasModel() ? validate() : fit(false);
        onChange_();
      };
    });
  }
  onChange_();
}

void EditorSession::edit(const std::function<void(EditorState&)>& change) {
  EditorState next = state_;
  change(next);
  if (next.lags != settled_.lags) next.emphasis.clear();
  if (next == settled_) {
    restore(next);
  } else if (settled_.model.structures.empty()) {  // there is nothing to go back to
    restore(next);
    history_.clear();
  } else {
    history_.push(new Step(*this, std::move(next)));
  }
}

void EditorSession::preview(VariogramModel model) {
  state_.model = std::move(model);
  onChange_();
}

void EditorSession::restore(const EditorState& state) {
  const EditorState before = settled_;
  settled_ = state;
  state_ = state;
  complaint_.clear();
  if (state.model != before.model) fitting_.cancel();
  if (state.lags != before.lags) measure();
  if (state.model != before.model) validate();
  for (std::size_t d = 0; d < variogram_.size(); ++d) {
    for (Lag& lag : variogram_[d].lags) {
      const auto entry = state.emphasis.find({d, lag.number});
      lag.emphasis = entry == state.emphasis.end() ? 1 : entry->second;
    }
  }
  onChange_();
}

void EditorSession::measure() {
  if (!samples_) return;
  measuring_.start([this, samples = samples_, lags = state_.lags](Monitor& monitor) {
    return [this, variogram = experimentalVariogram(*samples, lags, monitor),
            map = variogramMap(subsample(*samples, kMostSamples / 2), lags, monitor)] {
      variogram_ = variogram;
      map_ = map;
      restore(settled_);
    };
  });
}

void EditorSession::validate() {
  if (!samples_ || !hasModel()) return;
  validating_.start([this, samples = samples_, model = state_.model](Monitor& monitor) {
    return [this, error = rootMean(squaredErrors(samples, model, monitor))] {
      earlierError_ = std::exchange(error_, error);
      onChange_();
    };
  });
}

void EditorSession::fit(bool keepStructures) {
  if (!samples_) return;
  FitOptions options = FitOptions::along(state_.lags.azimuths, {});
  for (const Structure& part : state_.model.structures) options.shapes.push_back(part.shape);
  fitting_.start(
      [this, keepStructures, options, samples = samples_, now = state_](Monitor& monitor) {
        EditorState next = now;
        if (keepStructures) {
          ExperimentalVariogram variogram = experimentalVariogram(*samples, now.lags, monitor);
          for (const auto& [place, emphasis] : now.emphasis) {
            for (Lag& lag : variogram.at(place.first).lags) {
              if (lag.number == place.second) lag.emphasis = emphasis;
            }
          }
          next.model = rounded(fitModel(fitPoints(variogram), options).model);
        } else {
          const AutoFit chosen = fitAutomatically(*samples, {now.lags}, monitor);
          next = {chosen.model, chosen.lags};
        }
        return [this, next] { edit([&](EditorState& state) { state = next; }); };
      });
  onChange_();
}

void EditorSession::complain(const std::string& message) {
  complaint_ = message;
  onChange_();
}

bool EditorSession::busy() const {
  return loading_.busy() || measuring_.busy() || fitting_.busy() || validating_.busy();
}

std::string EditorSession::status() const {
  if (!complaint_.empty()) return complaint_;
  if (busy()) return i18n("Working…");
  if (!samples_) return i18n("Choose a point layer and a field to see their variogram.");
  const std::string count = groupedNumber(real(samples_->size()));
  return (samples_->size() == kMostSamples ? i18n("A subsample of %1.", count)
                                           : i18n("%1 samples.", count)) +
         " " +
         i18n("Cross-validation RMSE: %1 (before: %2).", groupedNumber(error_, 5),
              groupedNumber(earlierError_, 5));
}

}  // namespace orestat
