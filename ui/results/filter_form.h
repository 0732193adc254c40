#pragma once

#include <QWidget>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "geostat/counting/expression.h"

class QComboBox;
class QGridLayout;

namespace orestat {

/// Which class, domain, group and realisation of a deposit model are counted.
class FilterForm : public QWidget {
 public:
  /// `onChange` is called for the user's own changes.
  explicit FilterForm(std::function<void()> onChange);

  /// Offers the labels' words and the realisations, with all of each chosen. It hides without any.
  void offer(const std::vector<ExpressionVariables::Label>& labels, std::size_t realisations);
  [[nodiscard]] bool offersAny() const { return !boxes_.empty(); }

  /// As CONDITION takes it. Empty for all the ground.
  [[nodiscard]] QString condition() const;
  /// Empty for all of them.
  [[nodiscard]] std::string group() const;
  /// From 1; 0 for all of them.
  [[nodiscard]] std::size_t realisation() const;
  void chooseAllRealisations();

 private:
  QComboBox& addBox(const std::string& name, const std::string& title, const std::string& all);

  std::function<void()> onChange_;
  QGridLayout* grid_;
  /// By the label's name. An item's data is the words that it keeps.
  std::map<std::string, QComboBox*> boxes_;
};

}  // namespace orestat
