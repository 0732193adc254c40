#pragma once

#include "io/layers/layer_writer.h"
#include "processing/framework/algorithm.h"
#include "processing/framework/inputs.h"
#include "ui/layer_style.h"
#include "ui/report/report.h"

namespace orestat {

struct PrintedSheet;

/// One run of an algorithm: its inputs, its log and its outputs. Outputs appear only if the
/// adapter returns; the run closes the writers that it hands out.
class Run : public Monitor, public Inputs {
 public:
  Run(Inputs inputs, int threads) : Monitor(threads), Inputs(std::move(inputs)) {}

  [[nodiscard]] virtual Frame frameFor(const Placement& input, const Crs& target) = 0;
  /// The path of a file that is removed when the run ends.
  [[nodiscard]] virtual std::string scratchFile() = 0;
  /// The warnings so far, each once, in the order in which they were given.
  [[nodiscard]] virtual const std::vector<std::string>& warnings() const = 0;
  /// The same, each with what is known of its weight.
  [[nodiscard]] virtual std::vector<Caveat> caveats() const = 0;
  /// Adds to the metadata of every raster and layer that is opened for writing from now on.
  /// A schema's own value for the key comes first.
  virtual void describeOutputs(const std::string& key, const std::string& value) = 0;
  /// The same for those that are open already, for what only the end of the work can tell.
  virtual void describeOpenOutputs(const std::string& key, const std::string& value) = 0;
  /// Lets the desktop inspect the blocks of the outputs that are open.
  virtual void keep(std::shared_ptr<const Inspection> inspection) = 0;
  /// Whether the run is only after what `keep` takes, so that no block need be estimated.
  [[nodiscard]] virtual bool onlyPlans() const { return false; }

  [[nodiscard]] virtual bool wants(const Parameter& output) const = 0;
  virtual RasterWriter& rasterWriter(const Parameter& output, const Grid& grid,
                                     const std::vector<std::string>& bands, const Crs& crs,
                                     LayerStyle style) = 0;
  virtual LayerWriter& layerWriter(const Parameter& output, const Schema& schema,
                                   LayerStyle style) = 0;
  /// Takes the path that a deposit model's layer was written to, and the name of its destination.
  using Completion = std::function<void(const std::string& path, const std::string& name)>;
  /// Once that layer is closed, and before its file takes its place, lets `complete` add to it.
  virtual void completeFile(const Parameter& output, Completion complete) = 0;
  virtual void writeText(const Parameter& output, const std::string& text) = 0;
  /// Adds the run's warnings, log and parameters. It is a PDF if the output's name ends so.
  virtual void writeReport(const Parameter& output, const Report& report) = 0;
  /// Adds a print layout to the run's project, if it has one, and exports it if the output is
  /// wanted. Returns the layout's name in the project.
  virtual std::string writeLayout(const Parameter& /*output*/, const PrintedSheet& /*sheet*/) {
    return {};
  }
  /// A result that the algorithm does not declare is ignored, so shared code may set any.
  virtual void set(const Result& result, const Cell& value) = 0;
};

}  // namespace orestat
