// A sequential machine that is asked only for weights, through its index or without one.
#pragma once

#include "index.h"

namespace fst {

class Weigher {
 public:
  Weigher(const Machine& machine, bool indexed)
      : machine_(&machine), index_(indexed ? machine.index() : nullptr) {}

  State start() const { return index_ ? index_->start() : machine_->start(); }

  // What `weigh` calls a label, or kEnd.
  Label symbol(Label label) const { return index_ ? index_->symbol(label) : label; }

  void weigh(State& state, Label symbol, float& cost) const {
    index_ ? index_->weigh(state, symbol, cost) : machine_->weigh(state, symbol, cost);
  }

  void prefetch(State state) const {
    if (index_) index_->prefetch(state);
  }

 private:
  const Machine* machine_;
  const Index* index_;
};

}  // namespace fst
