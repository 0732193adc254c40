#pragma once

#include "processing/inputs/block_model.h"

namespace orestat {

/// Whether the blocks that were counted cover their ground, once, and with each domain's own
/// grades.
class AreaCheck {
 public:
  explicit AreaCheck(const Domains& domains) : domains_(domains), parts_(domains.count()) {}

  void add(const Block& block);
  /// Throws an Error if nothing was counted.
  void report(Monitor& monitor) const;

 private:
  struct Part {
    double area = 0;
    /// In blocks that lie mostly in another domain.
    double borrowed = 0;
  };

  const Domains& domains_;
  std::vector<Part> parts_;
  Box bounds_;
};

}  // namespace orestat
