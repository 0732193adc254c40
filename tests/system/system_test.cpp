#include <gtest/gtest.h>

#include <fstream>
#include <random>

#include "system/files.h"
#include "system/shell.h"

#ifdef _WIN32
#include <windows.h>
#endif

namespace orestat {
namespace {

namespace fs = std::filesystem;

#ifdef _WIN32
constexpr bool kWindows = true;
#else
constexpr bool kWindows = false;
#endif

class InAFolder : public testing::Test {
 protected:
  void SetUp() override { fs::create_directory(folder); }
  void TearDown() override { fs::remove_all(folder); }

  const fs::path folder =
      fs::temp_directory_path() / ("orestat-" + std::to_string(std::random_device()()));
};

TEST_F(InAFolder, AnOpenFileIsFoundToBeHeldExactlyWhereItCannotBeReplaced) {
  const fs::path file = folder / pathOf("品位.tif");
  std::ofstream(file) << "old";
  std::ofstream(folder / "new") << "new";
  EXPECT_FALSE(isHeldOpen(file));
  EXPECT_FALSE(isHeldOpen(folder / "missing"));
  const std::ifstream reading(file);
  EXPECT_EQ(isHeldOpen(file), kWindows);
  std::error_code failure;
  fs::rename(folder / "new", file, failure);
  EXPECT_EQ(static_cast<bool>(failure), kWindows);
}

TEST_F(InAFolder, NamesThatDifferInCaseAreOneFileWhereTheSystemSaysSo) {
  const std::string upper = utf8Of(folder) + "/Grades.TIF";
  const std::string lower = utf8Of(folder) + "/grades.tif";
  const bool foretold = sameFile(upper, lower);
  std::ofstream(pathOf(upper)) << "grades";
  EXPECT_EQ(foretold, fs::exists(pathOf(lower)));
  EXPECT_FALSE(sameFile(upper, utf8Of(folder) + "/other.tif"));
}

#ifdef _WIN32

TEST_F(InAFolder, AHiddenFolderHasTheAttribute) {
  hideFolder(folder);
  EXPECT_NE(GetFileAttributesW(folder.c_str()) & FILE_ATTRIBUTE_HIDDEN, 0U);
}

TEST(MessageOf, TurnsTheSystemsEncodingIntoUtf8) {
  struct French : std::error_category {
    const char* name() const noexcept override { return "french"; }
    std::string message(int) const override { return "Acc\xe8s refus\xe9"; }
  };
  if (GetACP() != 1252) GTEST_SKIP();
  EXPECT_EQ(messageOf({1, French()}), "Accès refusé");
}

TEST(QuotedForShell, IsReadBackByWindows) {
  EXPECT_EQ(quotedForShell("Zn=%; Ag=%"), R"("Zn="^%"; Ag="^%"")");
  for (const std::string text :
       {R"(C:\my mine\)", "0.5,1,2", "nugget(1) + spherical(2, 30)", "a&b", "O'Neill", ""}) {
    int count = 0;
    wchar_t** arguments =
        CommandLineToArgvW(pathOf("run --A=" + quotedForShell(text) + " last").c_str(), &count);
    ASSERT_EQ(count, 3) << text;
    EXPECT_EQ(utf8Of(arguments[1]), "--A=" + text);
    LocalFree(arguments);
  }
}

#else

TEST(QuotedForShell, LeavesPlainTextAndQuotesTheRest) {
  EXPECT_EQ(quotedForShell("0.5,1,2"), "0.5,1,2");
  EXPECT_EQ(quotedForShell(""), "''");
  EXPECT_EQ(quotedForShell("O'Neill $HOME"), R"('O'\''Neill $HOME')");
}

#endif

TEST(QgisProcessCommand, IsTheBatchFileOfOsgeo4wsPackage) {
  EXPECT_EQ(qgisProcessCommand("C:/OSGeo4W/apps/qgis"), "qgis_process-qgis.bat");
  EXPECT_EQ(qgisProcessCommand(R"(C:\PROGRA~1\QGIS34~1.9\apps\qgis-ltr\)"),
            "qgis_process-qgis-ltr.bat");
  for (const char* other : {"", "/usr", "/opt/apps/qgis", "C:/conda/Library"})
    EXPECT_EQ(qgisProcessCommand(other), "qgis_process");
}

}  // namespace
}  // namespace orestat
