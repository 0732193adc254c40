#include "plugin/desktop/dialog_assistant.h"

#include <qgsprocessingparameters.h>
#include <qgsprocessingwidgetwrapper.h>
#include <qgsproject.h>

#include <QAbstractSpinBox>
#include <QTimer>

#include "geostat/deposit/units.h"
#include "plugin/desktop/ask.h"
#include "processing/inputs/block_model.h"
#include "processing/interactive/column_offers.h"
#include "processing/interactive/examples.h"
#include "qt_text.h"
#include "ui/widgets/background.h"
#include "ui/widgets/pick_box.h"

namespace orestat {
namespace {

using Wrapper = QgsAbstractProcessingParameterWidgetWrapper;

class Assistant : public QObject {
 public:
  Assistant(Algorithm algorithm, const QList<Wrapper*>& wrappers, bool isBatch, QObject& owner)
      : QObject(&owner), algorithm_(std::move(algorithm)), sources_(sourcesOfOffers(algorithm_)) {
    for (Wrapper* wrapper : wrappers) wrappers_[wrapper->parameterDefinition()->name()] = wrapper;
    // Several values often change at once.
    pause_.setSingleShot(true);
    connect(&pause_, &QTimer::timeout, this, [this] { readOffers(); });
    for (const Parameter& source : sources_) watch(source.name, [this] { pause_.start(50); });
    if (!sources_.empty()) pause_.start(50);
    hintAtEmptyNumbers();
    if (isBatch) {
      if (isField(kField.name)) watch(kInput.name, [this] { preselect(); });
      return;
    }

    // Only what the dialog shows unfolded is carried over, so that nothing is carried unseen.
    for (const char* name : {"DENSITY", "GRADE_UNIT", "METAL_UNIT", "CUTOFFS"}) {
      // A deposit model has its own, and a table's cutoffs are no grade bins.
      if (wrappers_.contains("DEPOSIT") && wrappers_.contains("INPUT_RASTER")) break;
      if (remembered(name).isValid()) set(name, remembered(name));
      // A 1 that nobody typed would take the place of the blocks' own density.
      if (wrappers_.contains("INPUT_BLOCKS") && valueOf("DENSITY").toDouble() == 1)
        set("DENSITY", {});
      watch(name, [this, name] { remember(name, valueOf(name)); });
    }
    if (wrappers_.contains("ASSAYS")) matchTables();
    for (const Parameter& blocks : {kInputRaster, kInputBlocks})
      watch(blocks.name, [this] { showUnit(); });
    if (wrappers_.contains(kInputRaster.name)) showUnit();
    if (!isField(kField.name) || !wrappers_.contains(kInput.name)) return;
    greyOutWhile("THICKNESS_FIELD", "THICKNESS");
    greyOutWhile("DENSITY_FIELD", "DENSITY");
    preselect();
    watch(kInput.name, [this] { preselect(); });
    // QGIS changes the field along with the layer, before the above is called.
    watch(kField.name, [this] {
      QTimer::singleShot(0, this, [this] {
        grade_ = valueOf(kField.name);
        showUnit();
      });
    });
    showUnit();
  }

 private:
  [[nodiscard]] Wrapper* find(const QString& name) const {
    Wrapper* wrapper = wrappers_.value(name);
    return wrapper != nullptr && wrapper->wrappedWidget() != nullptr ? wrapper : nullptr;
  }
  [[nodiscard]] QVariant valueOf(const QString& name) const {
    return find(name) != nullptr ? find(name)->parameterValue() : QVariant();
  }
  [[nodiscard]] bool isField(const QString& name) const {
    return find(name) != nullptr && find(name)->parameterDefinition()->type() == "field";
  }
  void set(const QString& name, const QVariant& value) const {
    QgsProcessingContext context;
    context.setProject(QgsProject::instance());  // or a layer is shown by its id
    if (find(name) != nullptr) find(name)->setParameterValue(value, context);
  }
  void watch(const QString& name, const std::function<void()>& action) {
    if (find(name) != nullptr) connect(find(name), &Wrapper::widgetValueHasChanged, this, action);
  }

  /// QGIS shows "Not set" in every optional number.
  void hintAtEmptyNumbers() const {
    for (const QString& name : wrappers_.keys()) {
      auto* box = find(name) != nullptr
                      ? qobject_cast<QAbstractSpinBox*>(find(name)->wrappedWidget())
                      : nullptr;
      const std::string hint = hintForEmptyBox(name.toStdString());
      if (box != nullptr && !hint.empty() && !box->specialValueText().isEmpty())
        box->setSpecialValueText(qt(hint));
    }
  }

  /// A density of 1 that stands beside each sample's own is not used, and must not seem to be.
  void greyOutWhile(const QString& field, const QString& number) {
    if (!isField(field) || find(number) == nullptr) return;
    const auto update = [this, field, number] {
      const bool isGiven =
          !valueOf(number).isNull() && (number != "DENSITY" || valueOf(number).toDouble() != 1);
      if (find(number) != nullptr)
        find(number)->wrappedWidget()->setEnabled(isGiven || valueOf(field).toString().isEmpty());
    };
    for (const QString& name : {field, number}) watch(name, update);
  }

  /// QGIS offers one layer for every table. Those that belong with it are told by their names.
  void matchTables() const {
    const QgsMapLayer* offered = QgsProject::instance()->mapLayer(valueOf("ASSAYS").toString());
    std::map<std::string, QString> ids;
    for (const QgsMapLayer* layer : QgsProject::instance()->mapLayers()) {
      if (layer->inherits("QgsVectorLayer")) ids[layer->name().toStdString()] = layer->id();
    }
    std::vector<std::string> names;
    for (const auto& [name, id] : ids) names.push_back(name);
    for (const auto& [table, name] :
         tablesByName(algorithm_, names, offered != nullptr ? offered->name().toStdString() : ""))
      set(qt(table), ids.at(name));
  }

  /// The unit that was last used in the project may be another element's.
  void showUnit() const {
    if (find("GRADE_UNIT") == nullptr) return;
    const Parameters sources = wrappers_.contains(kInputRaster.name)
                                   ? Parameters{kInputRaster, kInputBlocks}
                                   : Parameters{kInput};
    QVariantMap values;
    for (const Parameter& source : sources) values[source.name] = valueOf(source.name);
    const std::string unit =
        unitOfGrade(ask(sources, values).inputs, valueOf(kField.name).toString().toStdString());
    if (const auto known = Units::gradeNamed(unit)) set("GRADE_UNIT", static_cast<int>(*known));
  }

  void preselect() {
    const Question question = ask({kInput}, {{kInput.name, valueOf(kInput.name)}});
    const auto* samples = question.inputs.find<Layer>(kInput);
    if (samples == nullptr || samples->name() == std::exchange(layer_, samples->name())) return;
    const std::string likely = likelyGradeOf(*samples);
    const bool keepsGrade =
        grade_ != suggested_ && samples->findColumn(grade_.toString().toStdString());
    if (!keepsGrade && !likely.empty()) set(kField.name, suggested_ = qt(likely));
    // Without the intercepts' own thickness, a resource would take every block to be 1 thick.
    if (wrappers_.contains("THICKNESS") && isField(kThicknessField.name) &&
        samples->findColumn("accumulation")) {
      if (samples->findColumn("thickness")) set(kThicknessField.name, "thickness");
      if (samples->findColumn("density")) {
        set("DENSITY_FIELD", "density");
        const QVariant usual = remembered("DENSITY");
        set("DENSITY", 1);
        remember("DENSITY", usual.isValid() ? usual : 1);
      }
    }
  }

  void readOffers() {
    QVariantMap values;
    for (const Parameter& source : sources_) values[source.name] = valueOf(source.name);
    reading_.start(
        [this, algorithm = algorithm_, question = ask(sources_, values)](Monitor& monitor) {
          QuietRun run(question, monitor);
          return [this, offers = offersFor(algorithm, run)] { showOffers(offers); };
        });
  }

  void showOffers(std::map<std::string, Offer> offers) {
    for (const QString& name : wrappers_.keys()) {
      auto* box =
          find(name) != nullptr ? dynamic_cast<PickBox*>(find(name)->wrappedWidget()) : nullptr;
      if (box == nullptr) continue;
      const Offer& offer = offers[name.toStdString()];
      QStringList items;
      for (const std::string& item : offer.items) items << qt(item);
      box->setItems(items, qt(offer.automatic));
      if (name == kField.name &&
          (box->currentText().isEmpty() || box->currentText() == suggested_.toString())) {
        suggested_ = qt(offer.suggested);
        box->setText(suggested_.toString());
      }
    }
  }

  Algorithm algorithm_;
  Parameters sources_;
  QMap<QString, QPointer<Wrapper>> wrappers_;
  QTimer pause_;
  std::string layer_;
  QVariant grade_;
  QVariant suggested_;
  Background reading_{[this](const std::string& /*message*/) { showOffers({}); }};
};

}  // namespace

void assistDialog(Algorithm algorithm, const QList<Wrapper*>& wrappers, bool isBatch,
                  QObject& owner) {
  new Assistant(std::move(algorithm), wrappers, isBatch, owner);
}

}  // namespace orestat
