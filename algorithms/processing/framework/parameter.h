#pragma once

#include <string>

#include "geostat/base/numbers.h"
#include "geostat/base/text.h"

namespace orestat {

/// A phrase that is translated when it is shown. xgettext collects these.
struct Tr {
  constexpr explicit Tr(const char* text) : source(text) {}
  [[nodiscard]] std::string str() const { return translate(source); }

  const char* source;
};

/// One declaration gives a parameter's dialog widget, help, checks and reference entry.
/// It is required unless it has a default or is marked optional.
struct Parameter {
  enum Kind {
    // Values
    kNumber,
    kInteger,
    kFlag,
    kChoice,
    kText,
    /// Text such as 100,300,500.
    kNumbers,
    /// Text that lists columns.
    kNames,
    kModel,
    /// A QGIS expression of a deposit model's variables.
    kExpression,
    kExtent,
    kCrs,
    kField,
    kFields,
    // Sources
    kPointLayer,
    kLineLayer,
    kPolygonLayer,
    kAnyLayer,
    /// A layer, or the path of a file in any form that importsamples reads.
    kTable,
    kRaster,
    kRasters,
    kFile,
    /// The layer of a saved deposit model.
    kDeposit,
    // Destinations
    kRasterOut,
    kLayerOut,
    kTableOut,
    kFileOut,
    /// A layer that is always a GeoPackage of its own.
    kDepositOut,
  };

  Kind kind;
  const char* name;
  Tr label;
  Tr help;
  double defaultNumber = kNoValue;
  const char* defaultText = nullptr;
  double minimum = -kInfinity;
  double maximum = kInfinity;
  bool excludesMinimum = false;
  bool isOptional = false;
  bool isAdvanced = false;
  bool madeByDefault = true;
  /// A field's layer parameter, a file's filter, or the variable that a model describes.
  const char* context = "";
  /// Split by |. Users' models hold the indices, so options are only ever appended.
  Tr options{""};

  /// A copy with one member changed.
  template <typename Value>
  [[nodiscard]] constexpr Parameter with(Value Parameter::*member, Value value) const {
    Parameter changed = *this;
    changed.*member = value;
    return changed;
  }
  [[nodiscard]] constexpr Parameter byDefault(double value) const {
    return with(&Parameter::defaultNumber, value);
  }
  [[nodiscard]] constexpr Parameter byDefaultText(const char* text) const {
    return with(&Parameter::defaultText, text);
  }
  [[nodiscard]] constexpr Parameter atLeast(double low) const {
    return with(&Parameter::minimum, low);
  }
  [[nodiscard]] constexpr Parameter atMost(double high) const {
    return with(&Parameter::maximum, high);
  }
  [[nodiscard]] constexpr Parameter positive() const {
    return atLeast(0).with(&Parameter::excludesMinimum, true);
  }
  [[nodiscard]] constexpr Parameter optional() const { return with(&Parameter::isOptional, true); }
  [[nodiscard]] constexpr Parameter advanced() const { return with(&Parameter::isAdvanced, true); }
  /// An output that is skipped unless it is asked for.
  [[nodiscard]] constexpr Parameter onRequest() const {
    return optional().with(&Parameter::madeByDefault, false);
  }
  [[nodiscard]] constexpr Parameter of(const char* subject) const {
    return with(&Parameter::context, subject);
  }
  /// The first option is the default.
  [[nodiscard]] constexpr Parameter among(Tr choices) const {
    return with(&Parameter::options, choices).byDefault(0);
  }
  [[nodiscard]] constexpr Parameter explained(Tr text) const {
    return with(&Parameter::help, text);
  }

  [[nodiscard]] constexpr bool isDestination() const { return kind >= kRasterOut; }
};

/// A number or text that an algorithm returns.
struct Result {
  const char* name;
  Tr label;
  bool isText = false;
};

}  // namespace orestat
