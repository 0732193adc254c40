#include "ui/barren_cells.h"

#include <qgscolorrampshader.h>
#include <qgsrasterlayer.h>
#include <qgsrastershader.h>
#include <qgssinglebandpseudocolorrenderer.h>

#include <memory>

namespace orestat {
namespace {

using RampRenderer = QgsSingleBandPseudoColorRenderer;

const QgsColorRampShader* coloursOf(const RampRenderer& renderer) {
  return renderer.shader() != nullptr && !renderer.usesBands().isEmpty()
             ? dynamic_cast<const QgsColorRampShader*>(renderer.shader()->rasterShaderFunction())
             : nullptr;
}

class BlankingRenderer final : public RampRenderer {
 public:
  BlankingRenderer(const RampRenderer& plain, int thickness, double least)
      : RampRenderer(nullptr, plain.usesBands().value(0, 1)), thickness_(thickness), least_(least) {
    setClassificationMin(plain.classificationMin());
    setClassificationMax(plain.classificationMax());
    copyCommonProperties(&plain);
    if (const QgsColorRampShader* colours = coloursOf(plain)) {
      auto* copy = new QgsRasterShader(colours->minimumValue(), colours->maximumValue());
      copy->setRasterShaderFunction(new QgsColorRampShader(*colours));
      setShader(copy);
    }
  }

  [[nodiscard]] RampRenderer* clone() const override {
    return new BlankingRenderer(*this, thickness_, least_);
  }

  QgsRasterBlock* block(int band, const QgsRectangle& extent, int width, int height,
                        QgsRasterBlockFeedback* feedback) override {
    QgsRasterBlock* drawn = RampRenderer::block(band, extent, width, height, feedback);
    if (drawn == nullptr || drawn->isEmpty() || mInput == nullptr ||
        thickness_ > mInput->bandCount())
      return drawn;
    const std::unique_ptr<QgsRasterBlock> thickness(
        mInput->block(thickness_, extent, width, height, feedback));
    if (!thickness || thickness->isEmpty()) return drawn;
    for (qgssize i = 0; i < static_cast<qgssize>(width) * height; ++i) {
      if (!thickness->isNoData(i) && thickness->value(i) < least_) drawn->setColor(i, 0);
    }
    return drawn;
  }

 private:
  int thickness_;
  double least_;
};

}  // namespace

bool drawsThinCells(const QgsRasterLayer& layer) {
  const auto* ramp = dynamic_cast<const RampRenderer*>(layer.renderer());
  return ramp != nullptr && coloursOf(*ramp) != nullptr &&
         dynamic_cast<const BlankingRenderer*>(ramp) == nullptr;
}

void blankThinCells(QgsRasterLayer& layer, int thickness, double least) {
  if (!drawsThinCells(layer)) return;
  layer.setRenderer(
      new BlankingRenderer(*static_cast<const RampRenderer*>(layer.renderer()), thickness, least));
  layer.triggerRepaint();
}

}  // namespace orestat
