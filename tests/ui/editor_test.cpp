#include <gmock/gmock.h>

#include <QApplication>
#include <QFileDialog>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPushButton>
#include <QTemporaryDir>
#include <QThreadPool>
#include <QTimer>
#include <thread>

#include "../geostat/fixtures.h"
#include "ui/editor/variogram_editor.h"

namespace orestat {
namespace {

VariogramModel settled(const VariogramEditor& editor) {
  while (editor.property("busy").toBool()) QApplication::processEvents();
  return parseModel(editor.modelText().toStdString());
}

Samples wavySamples(Monitor& /*monitor*/) {
  Dice dice(1);
  Samples samples = randomSamples(dice, 300);
  for (Sample& sample : samples)
    sample.value += 9 * std::sin(sample.at.x / 6) * std::cos(sample.at.y / 6);
  return samples;
}

TEST(Editor, FitsMovesByKeyboardAndUndoes) {
  VariogramEditor editor;
  editor.show();
  editor.load(wavySamples);
  const VariogramModel fitted = settled(editor);
  EXPECT_THAT(fitted.range(), testing::AllOf(testing::Gt(10), testing::Lt(50)));

  QKeyEvent up(QEvent::KeyPress, Qt::Key_Up, Qt::NoModifier);
  QApplication::sendEvent(editor.findChild<QWidget*>("plot"), &up);
  EXPECT_GT(settled(editor).sill(), fitted.sill());
  editor.findChild<QPushButton*>("undo")->click();
  EXPECT_EQ(settled(editor), fitted);

  editor.setModel("nugget(1) + gaussian(1, 5)");
  editor.findChild<QPushButton*>("fit")->click();
  EXPECT_EQ(settled(editor).structures.back().shape, Shape::kGaussian);
  EXPECT_NEAR(settled(editor).sill(), fitted.sill(), 0.2 * fitted.sill());
  EXPECT_FALSE(editor.grab().isNull());
}

/// Clicks the button, and types the path into the file dialog that it opens.
void chooseFile(VariogramEditor& editor, const char* button, const QString& path) {
  QTimer::singleShot(0, &editor, [&] {
    QDialog* dialog = editor.findChild<QFileDialog*>();
    dialog->findChild<QLineEdit*>("fileNameEdit")->setText(path);
    dialog->accept();
  });
  editor.findChild<QPushButton*>(button)->click();
}

TEST(Editor, OpensWhatItSaved) {
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  const QTemporaryDir folder;
  const char* text = "nugget(0.1) + spherical(0.6, 150, 50, 166)";
  VariogramEditor first;
  first.setModel(text);
  chooseFile(first, "save", folder.filePath("gold"));
  VariogramEditor second;
  chooseFile(second, "open", folder.filePath("gold.txt"));
  EXPECT_EQ(settled(second), parseModel(text));
}

TEST(Editor, ClosingCancelsItsWork) {
  const auto stopped = std::make_shared<std::atomic<bool>>(false);
  VariogramEditor().load([stopped](Monitor& monitor) -> Samples {
    while (!monitor.cancelled()) std::this_thread::yield();
    *stopped = true;
    throw Cancelled();
  });
  EXPECT_TRUE(QThreadPool::globalInstance()->waitForDone(60000));
  EXPECT_TRUE(*stopped);
}

}  // namespace
}  // namespace orestat
