#include "geostat/deposit/one_realisation.h"

#include <algorithm>
#include <memory>
#include <vector>

namespace orestat {
namespace {

class OneRealisation final : public RealisationStore {
 public:
  OneRealisation(const DepositModel& model, std::size_t chosen)
      : all_(model.store),
        realisations_(model.realisations),
        blocksInPiece_(model.blocksInPiece()),
        chosen_(chosen) {}

  [[nodiscard]] std::vector<float> read(std::size_t firstBlock, std::size_t blocks) override {
    std::vector<float> own;
    for (std::size_t done = 0; done < blocks; done += blocksInPiece_) {
      const std::vector<float> piece =
          all_->read(firstBlock + done, std::min(blocksInPiece_, blocks - done));
      for (std::size_t i = chosen_; i < piece.size(); i += realisations_) own.push_back(piece[i]);
    }
    return own;
  }

 private:
  std::shared_ptr<RealisationStore> all_;
  std::size_t realisations_;
  std::size_t blocksInPiece_;
  std::size_t chosen_;
};

}  // namespace

DepositModel realisationOf(const DepositModel& model, std::size_t realisation) {
  if (realisation >= model.realisations) {
    throw Error(i18n("There is no realisation %1. Give one from 1 to %2.", realisation + 1,
                     model.realisations));
  }
  DepositModel one = model;
  one.realisations = 1;
  one.store = std::make_shared<OneRealisation>(model, realisation);
  return one;
}

}  // namespace orestat
