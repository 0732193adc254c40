#pragma once

#include <stdexcept>

#include "processing/framework/run.h"

// The desktop's lists, panel and editor ask their questions through the algorithms' own code.
namespace orestat {

/// What a question needs from QGIS. It is read on the interface's thread, and used on any.
struct Question {
  Inputs inputs;
  std::shared_ptr<const QgsCoordinateTransformContext> transforms;
};

/// A run that writes nothing and logs nothing.
class QuietRun final : public Run {
 public:
  QuietRun(const Question& question, const Monitor& monitor)
      : Run(question.inputs, monitor.threads()),
        transforms_(question.transforms),
        monitor_(monitor) {}

  void warn(const std::string& message) override {
    if (std::ranges::count(warnings_, message) == 0) warnings_.push_back(message);
  }
  [[nodiscard]] bool cancelled() const override { return monitor_.cancelled(); }
  [[nodiscard]] Frame frameFor(const Placement& input, const Crs& target) override {
    return {input, target, *transforms_, *this};
  }
  [[nodiscard]] std::string scratchFile() override { return {}; }
  [[nodiscard]] const std::vector<std::string>& warnings() const override { return warnings_; }
  [[nodiscard]] std::vector<Caveat> caveats() const override { return {}; }
  void describeOutputs(const std::string& /*key*/, const std::string& /*value*/) override {}
  void describeOpenOutputs(const std::string& /*key*/, const std::string& /*value*/) override {}
  void keep(std::shared_ptr<const Inspection> inspection) override { kept = std::move(inspection); }
  [[nodiscard]] bool onlyPlans() const override { return true; }

  [[nodiscard]] bool wants(const Parameter& /*output*/) const override { return false; }
  RasterWriter& rasterWriter(const Parameter& output, const Grid& /*grid*/,
                             const std::vector<std::string>& /*bands*/, const Crs& /*crs*/,
                             LayerStyle /*style*/) override {
    throw std::logic_error(output.name);
  }
  LayerWriter& layerWriter(const Parameter& output, const Schema& /*schema*/,
                           LayerStyle /*style*/) override {
    throw std::logic_error(output.name);
  }
  void completeFile(const Parameter& /*output*/, Completion /*complete*/) override {}
  void writeText(const Parameter& /*output*/, const std::string& /*text*/) override {}
  void writeReport(const Parameter& /*output*/, const Report& /*report*/) override {}
  void set(const Result& /*result*/, const Cell& /*value*/) override {}

  std::shared_ptr<const Inspection> kept;

 private:
  std::shared_ptr<const QgsCoordinateTransformContext> transforms_;
  const Monitor& monitor_;
  std::vector<std::string> warnings_;
};

}  // namespace orestat
