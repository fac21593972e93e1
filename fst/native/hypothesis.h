// A path from the start of the lattice, with all that the stages remember of it.
#pragma once

#include "cascade.h"

namespace fst {

using States = std::array<State, kMaxWeighers>;

// A path that is still inside a lexicon has had a bonus that it will probably have to pay back.
// It is judged with the bonus, but others are measured against its `safe` cost, without it.
struct Hypothesis {
  Costs costs;
  Costs risks;       // what leaving each origin's text lexicon would add
  Bits stays;        // the bits of the labels that may stay in it
  float cost, safe;  // the least over the origins
  State writers;
  uint32_t length;
  uint64_t text;  // a hash
  uint32_t parent, move;
  States weighers;
};

}  // namespace fst
