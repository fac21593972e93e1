// The stages of a cascade, split for speed. The machines that write labels for other machines are
// small, so they are composed once, lazily, into a single table of moves. The rest, the last
// machine of each weighing stage, are large, and a move just lists the labels that they must read.
#pragma once

#include <map>

#include "cascade.h"
#include "weigher.h"

namespace fst {

// One symbol for one weigher.
struct Probe {
  uint32_t weigher;
  Label symbol;
};

// All that one step does from one joint state of the writers.
struct Move {
  Costs costs;
  float least;  // of the costs
  Label step;
  State target;
  std::array<uint32_t, kMaxOrigins + 2> probes;  // bounds: those of all origins, then of each
  uint32_t first_letter, last_letter;
};

// It grows as it is used, so it serves one thread.
class MoveTable {
 public:
  static constexpr State kStart = 0;

  MoveTable(const Cascade& cascade, bool indexed);

  const std::vector<Weigher>& weighers() const { return weighers_; }

  // The number of the move for a step, or for kEnd.
  uint32_t find(State state, Label step) {
    uint64_t key = (static_cast<uint64_t>(state) + 1) << 32 | static_cast<uint32_t>(step);
    Slot& slot = slot_for(key);
    return slot.key ? slot.move : add(key, state, step);
  }

  const Move& operator[](uint32_t move) const { return moves_[move]; }
  Span<Probe> probes(const Move& move, int origin) const {
    return {probes_.data() + move.probes[origin + 1], probes_.data() + move.probes[origin + 2]};
  }
  Span<Label> letters(const Move& move) const {
    return {letters_.data() + move.first_letter, letters_.data() + move.last_letter};
  }

  // Starts afresh if the table has grown too large. The numbers of moves and states then change.
  void limit_memory();

 private:
  struct Slot {
    uint64_t key;
    uint32_t move;
  };

  Slot& slot_for(uint64_t key) {
    size_t at = key * 0x9E3779B97F4A7C15 >> 36;
    for (;; ++at) {
      Slot& slot = slots_[at & mask_];
      if (slot.key == key || !slot.key) return slot;
    }
  }
  uint32_t add(uint64_t key, State state, Label step);
  Move compute(State state, Label step);
  State number(const std::vector<State>& states);
  void clear();

  const Cascade& cascade_;
  std::vector<Weigher> weighers_;
  std::vector<Slot> slots_;
  size_t mask_;
  std::vector<Move> moves_;
  std::vector<Probe> probes_;
  Labels letters_;
  std::vector<std::vector<State>> joint_states_;
  std::map<std::vector<State>, State> numbers_;
};

}  // namespace fst
