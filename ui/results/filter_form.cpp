#include "ui/results/filter_form.h"

#include <QComboBox>
#include <QGridLayout>
#include <utility>

#include "geostat/classes/classes.h"
#include "geostat/counting/statement.h"
#include "qt_text.h"

namespace orestat {
namespace {

constexpr auto kRealisation = "realisation";

void addClasses(QComboBox& box) {
  const auto add = [&](const std::string& title, const std::vector<int>& classes) {
    QStringList words;
    for (const int one : classes) words << qt(nameOfClass(one));
    box.addItem(qt(title), words);
  };
  add(i18n("Measured"), {kMeasured});
  add(i18n("Indicated"), {kIndicated});
  add(i18n("Measured and indicated"), {kMeasured, kIndicated});
  add(i18n("Inferred"), {kInferred});
  add(i18n("Unclassified"), {kUnclassified});
}

}  // namespace

FilterForm::FilterForm(std::function<void()> onChange)
    : onChange_(std::move(onChange)), grid_(new QGridLayout(this)) {
  grid_->setContentsMargins(0, 0, 0, 0);
  grid_->setSpacing(2);
}

QComboBox& FilterForm::addBox(const std::string& name, const std::string& title,
                              const std::string& all) {
  auto* box = new QComboBox();
  box->setObjectName(qt(name + "Filter"));
  box->setAccessibleName(qt(title));
  box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  box->addItem(qt(all));
  connect(box, qOverload<int>(&QComboBox::activated), this, onChange_);
  const int place = static_cast<int>(boxes_.size());
  grid_->addWidget(box, place / 2, place % 2);
  boxes_[name] = box;
  return *box;
}

void FilterForm::offer(const std::vector<ExpressionVariables::Label>& labels,
                       std::size_t realisations) {
  for (const auto& [name, box] : std::exchange(boxes_, {})) delete box;
  for (const ExpressionVariables::Label& label : labels) {
    const bool isGroup = label.name == "group";
    if (label.name == "class") {
      addClasses(addBox(label.name, i18n("Class"), i18n("All classes")));
    } else if (isGroup || label.name == "domain") {
      QComboBox& box = addBox(label.name, isGroup ? i18n("Group") : i18n("Domain"),
                              isGroup ? i18n("All groups") : i18n("All domains"));
      for (const std::string& word : label.words) box.addItem(qt(word), QStringList{qt(word)});
    }
  }
  if (realisations > 1) {
    QComboBox& box = addBox(kRealisation, i18n("Realisation"), i18n("All realisations"));
    for (std::size_t number = 1; number <= realisations; ++number)
      box.addItem(qt(i18n("Realisation %1", number)));
  }
  setVisible(offersAny());
}

QString FilterForm::condition() const {
  QStringList tests;
  for (const auto& [name, box] : boxes_) {
    QStringList words = box->currentData().toStringList();
    if (words.isEmpty()) continue;
    words.replaceInStrings("\\", "\\\\").replaceInStrings("'", "''");
    tests << QStringLiteral(R"("%1" IN ('%2'))").arg(qt(name), words.join("', '"));
  }
  return tests.join(" AND ");
}

std::string FilterForm::group() const {
  return boxes_.contains("group")
             ? boxes_.at("group")->currentData().toStringList().value(0).toStdString()
             : "";
}

std::size_t FilterForm::realisation() const {
  return boxes_.contains(kRealisation) ? boxes_.at(kRealisation)->currentIndex() : 0;
}

void FilterForm::chooseAllRealisations() {
  if (boxes_.contains(kRealisation)) boxes_.at(kRealisation)->setCurrentIndex(0);
}

}  // namespace orestat
