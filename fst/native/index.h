// A sequential machine's weights, laid out again so that a look-up needs no search.
//
// Labels are renumbered as small symbols, with the end among them. A state is one record, mostly
// one cache line: its epsilon arc, a bitmap of its symbols, and their arcs in the bitmap's order.
// The bitmap wraps around, and is just long enough for the state's own symbols not to collide.
#pragma once

#include <bitset>
#include <memory>

#include "machine.h"

namespace fst {

class Index {
 public:
  // Null if the labels are so scattered that an index would be far larger than the machine.
  static std::unique_ptr<Index> of(const Machine& machine);

  State start() const { return start_; }

  Label symbol(Label label) const {
    return static_cast<size_t>(label) < symbols_.size() ? symbols_[label] : kUnknown;
  }

  void prefetch([[maybe_unused]] State state) const {
#ifdef __GNUC__
    __builtin_prefetch(&cells_[state]);
#endif
  }

  // As `Machine::weigh`, to the last bit, but with this index's states and symbols.
  void weigh(State& state, Label symbol, float& cost) const {
    const uint32_t bit = 1u << (symbol & 31);
    for (int hops = 0; hops < kMostEpsilons; ++hops) {
      const Cell* record = &cells_[state];
      const Cell* word = record + kBitmap + 2 * (symbol >> 5 & record[kLastWord].number);
      if (word[0].bits & bit) {
        const Cell* arc = record + word[1].number + 3 * count(word[0].bits & (bit - 1));
        if (arc[kSymbol].number == symbol) return take(arc, state, cost);
      }
      take(record, state, cost);
      if (cost == kNever) return;
    }
    throw FormatError("an FST has a cycle of epsilon arcs");
  }

 private:
  union Cell {
    int32_t number;
    uint32_t bits;
    float weight;
  };
  struct Free {
    void operator()(void* memory) const;
  };
  // An arc's cells. A record starts with the same for its epsilon arc, and the bitmap follows as
  // pairs of 32 bits and the place of their first arc.
  enum { kSymbol = 0, kLastWord = 0, kWeight = 1, kTarget = 2, kBitmap = 3 };
  static constexpr Label kUnknown = 0;

  static int count(uint32_t bits) { return static_cast<int>(std::bitset<32>(bits).count()); }
  static void take(const Cell* arc, State& state, float& cost) {
    cost += arc[kWeight].weight;
    state = arc[kTarget].number;
  }

  bool name_symbols(const Machine& machine);
  void list_arcs(const Machine& machine, State state, std::vector<Arc>& arcs) const;
  static void fill(Cell* record, int32_t words, const std::vector<Arc>& arcs,
                   const std::vector<State>& places);

  Labels symbols_;
  std::unique_ptr<Cell[], Free> cells_;
  State start_ = 0;
};

}  // namespace fst
