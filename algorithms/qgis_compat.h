#pragma once

// Every difference between QGIS versions, and between Qt5 and Qt6, lives here.
// Members of old unscoped enums and of new scoped ones are both reached as Type::Member.

#include <qgis.h>
#include <qgscolorrampshader.h>
#include <qgsconfig.h>
#include <qgsfeaturerequest.h>
#include <qgsfield.h>
#include <qgsmaplayerproxymodel.h>
#include <qgsprocessingparameters.h>
#include <qgswkbtypes.h>

#include "qt_text.h"

#if _QGIS_VERSION_INT >= 32400
#include <qgscolorrampimpl.h>
#endif

#define ORESTAT_HAS_BETWEEN (_QGIS_VERSION_INT >= 32600)

namespace orestat::compat {

#if _QGIS_VERSION_INT >= 33000
using WkbType = Qgis::WkbType;
inline constexpr auto kPointGeometry = Qgis::GeometryType::Point;
inline constexpr auto kLineGeometry = Qgis::GeometryType::Line;
inline constexpr auto kPolygonGeometry = Qgis::GeometryType::Polygon;
#else
using WkbType = QgsWkbTypes::Type;
inline constexpr auto kPointGeometry = QgsWkbTypes::PointGeometry;
inline constexpr auto kLineGeometry = QgsWkbTypes::LineGeometry;
inline constexpr auto kPolygonGeometry = QgsWkbTypes::PolygonGeometry;
#endif

#if _QGIS_VERSION_INT >= 33400
inline constexpr auto kPointLayers = Qgis::LayerFilter::PointLayer;
#else
inline constexpr auto kPointLayers = QgsMapLayerProxyModel::PointLayer;
#endif

#if _QGIS_VERSION_INT >= 33600
using ParameterFlags = Qgis::ProcessingParameterFlags;
using SourceType = Qgis::ProcessingSourceType;
using NumberType = Qgis::ProcessingNumberParameterType;
using FieldType = Qgis::ProcessingFieldParameterDataType;
inline constexpr auto kAnyTable = SourceType::Vector;
inline constexpr auto kPoints = SourceType::VectorPoint;
inline constexpr auto kLines = SourceType::VectorLine;
inline constexpr auto kPolygons = SourceType::VectorPolygon;
inline constexpr auto kAnyGeometry = SourceType::VectorAnyGeometry;
inline constexpr auto kRasters = SourceType::Raster;
inline constexpr auto kAdvanced = Qgis::ProcessingParameterFlag::Advanced;
inline constexpr auto kOptional = Qgis::ProcessingParameterFlag::Optional;
inline constexpr auto kSkipValidity = Qgis::ProcessingFeatureSourceFlag::SkipGeometryValidityChecks;
inline constexpr auto kOwnGeometryCheck =
    Qgis::ProcessingFeatureSourceDefinitionFlag::OverrideDefaultGeometryCheck;
inline constexpr auto kSkipInvalid = Qgis::InvalidGeometryCheck::SkipInvalid;
inline constexpr auto kStopAtInvalid = Qgis::InvalidGeometryCheck::AbortOnInvalid;
inline constexpr auto kWkt = Qgis::CrsWktVariant::PreferredGdal;
#else
using ParameterFlags = QgsProcessingParameterDefinition::Flags;
using SourceType = QgsProcessing::SourceType;
using NumberType = QgsProcessingParameterNumber::Type;
using FieldType = QgsProcessingParameterField::DataType;
inline constexpr auto kAnyTable = QgsProcessing::TypeVector;
inline constexpr auto kPoints = QgsProcessing::TypeVectorPoint;
inline constexpr auto kLines = QgsProcessing::TypeVectorLine;
inline constexpr auto kPolygons = QgsProcessing::TypeVectorPolygon;
inline constexpr auto kAnyGeometry = QgsProcessing::TypeVectorAnyGeometry;
inline constexpr auto kRasters = QgsProcessing::TypeRaster;
inline constexpr auto kAdvanced = QgsProcessingParameterDefinition::FlagAdvanced;
inline constexpr auto kOptional = QgsProcessingParameterDefinition::FlagOptional;
inline constexpr auto kSkipValidity = QgsProcessingFeatureSource::FlagSkipGeometryValidityChecks;
inline constexpr auto kOwnGeometryCheck =
    QgsProcessingFeatureSourceDefinition::FlagOverrideDefaultGeometryCheck;
inline constexpr auto kSkipInvalid = QgsFeatureRequest::GeometrySkipInvalid;
inline constexpr auto kStopAtInvalid = QgsFeatureRequest::GeometryAbortOnInvalid;
inline constexpr auto kWkt = QgsCoordinateReferenceSystem::WKT_PREFERRED_GDAL;
#endif

#if _QGIS_VERSION_INT >= 33800
inline constexpr auto kExactColours = Qgis::ShaderInterpolationMethod::Exact;
inline constexpr auto kReal = QMetaType::Type::Double;
inline constexpr auto kInteger = QMetaType::Type::LongLong;
inline constexpr auto kText = QMetaType::Type::QString;
#else
inline constexpr auto kExactColours = QgsColorRampShader::Exact;
inline constexpr auto kReal = QVariant::Double;
inline constexpr auto kInteger = QVariant::LongLong;
inline constexpr auto kText = QVariant::String;
#endif

// For the classes that subclass QGIS's, whose headers are too heavy to include here.
#define ORESTAT_HAS_ACCEPTED_TYPES (_QGIS_VERSION_INT >= 34400)
#if _QGIS_VERSION_INT >= 34400
#define ORESTAT_WIDGET_MODE Qgis::ProcessingMode
#else
#define ORESTAT_WIDGET_MODE QgsProcessingGui::WidgetType
#endif

/// QGIS 4 lets a user choose among formats that share an extension, such as GTiff and COG.
template <typename Destination>
std::string chosenFormat(const Destination& destination) {
  if constexpr (requires { destination.format(); }) return destination.format().toStdString();
  return {};
}

/// Qt6 no longer calls a variant null when it holds a null string.
inline bool isNull(const QVariant& value) {
  return value.isNull() || (value.userType() == QMetaType::QString && value.toString().isNull());
}

}  // namespace orestat::compat
