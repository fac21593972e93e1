#include "moves.h"

#include <algorithm>

namespace fst {
namespace {

constexpr size_t kMostMoves = 1 << 17;
constexpr State kFewStates = 8;

// Whether a stage's last machine is a weigher. One with few states is cheaper as part of the moves.
bool has_weigher(const Stage& stage) {
  const Machine& last = *stage.machines.back();
  return !stage.rewrites && (last.state_count() > kFewStates || last.sink() >= 0);
}

}  // namespace

MoveTable::MoveTable(const Cascade& cascade, bool indexed) : cascade_(cascade) {
  for (const Stage& stage : cascade.stages) {
    if (stage.rewrites) {
      for (auto weigher = weighers_.begin(); weigher != weighers_.end(); ++weigher) {
        const bool is_first = std::none_of(weighers_.begin(), weigher, [&](const auto& earlier) {
          return serves(earlier.origin, weigher->origin);
        });
        weigher->turn = is_first ? Turn::kFirst : Turn::kOthers;
      }
    } else if (has_weigher(stage)) {
      weighers_.push_back({{*stage.machines.back(), indexed}, stage.origin, Turn::kText});
    }
  }
  lexicons_.fill(kNoLexicon);
  for (int number = 0; number < static_cast<int>(weighers_.size()); ++number) {
    const StageWeigher& weigher = weighers_[number];
    for (size_t alive = 0; alive < masks_.size(); ++alive) {
      masks_[alive][number] = weigher.origin == kAllOrigins || alive >> weigher.origin & 1 ? ~0 : 0;
    }
    if (weigher.sink() < 0) continue;
    const bool is_own = weigher.turn == Turn::kText && weigher.origin != kAllOrigins;
    if (is_own && lexicons_[weigher.origin] == kNoLexicon) {
      lexicons_[weigher.origin] = number;
    } else {
      other_lexicons_.push_back(number);
    }
  }
  clear();
}

void MoveTable::limit_memory() {
  if (moves_.size() > kMostMoves) clear();
}

void MoveTable::clear() {
  mask_ = 1023;
  slots_.assign(mask_ + 1, {});
  moves_.clear();
  symbols_.clear();
  letters_.clear();
  joint_states_.clear();
  numbers_.clear();
  std::vector<State> starts;
  for (const Stage& stage : cascade_.stages) {
    for (const auto& machine : stage.machines) starts.push_back(machine->start());
  }
  number(starts);
}

State MoveTable::number(const std::vector<State>& states) {
  auto [found, is_new] = numbers_.try_emplace(states, static_cast<State>(joint_states_.size()));
  if (is_new) joint_states_.push_back(states);
  return found->second;
}

uint32_t MoveTable::add(uint64_t key, State state, Label step) {
  moves_.push_back(compute(state, step));
  if (2 * moves_.size() > mask_) {
    mask_ = 2 * mask_ + 1;
    std::vector<Slot> old(mask_ + 1);
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.key) slot_for(slot.key) = slot;
    }
  }
  return (slot_for(key) = {key, static_cast<uint32_t>(moves_.size() - 1)}).move;
}

void MoveTable::list_symbols(Move& move, int weigher, const Machine& machine,
                             const Labels& labels) {
  symbols_[move.symbols + weigher] = static_cast<Label>(symbols_.size() - move.symbols);
  for (Label label : labels) symbols_.push_back(weighers_[weigher].symbol(label));
  symbols_.push_back(kStop);
  const int origin = weighers_[weigher].origin;
  if (origin == kAllOrigins || lexicons_[origin] != weigher || labels.empty()) return;
  move.first_bits[origin] = bit_of(labels[0]);
  State sink = machine.sink();
  for (Label label : labels) machine.weigh(sink, label, move.sink_costs[origin], kNever);
}

Move MoveTable::compute(State state, Label step) {
  const bool at_end = step == kEnd;
  Move move{};
  move.step = step;
  move.first_bits.fill(~0u);
  move.symbols = static_cast<uint32_t>(symbols_.size());
  symbols_.resize(symbols_.size() + weighers_.size());
  std::fill(move.costs.begin() + cascade_.origins, move.costs.end(), kNever);

  std::vector<State> states = joint_states_[state];
  State* machine_state = states.data();
  Labels labels(at_end ? 0 : 1, step), seen, buffer;
  int weigher = 0;
  for (const Stage& stage : cascade_.stages) {
    seen = labels;
    float cost = 0;
    for (size_t i = 0; i < stage.machines.size() - has_weigher(stage); ++i) {
      cost += stage.machines[i]->rewrite(machine_state[i], seen, at_end, buffer);
    }
    machine_state += stage.machines.size();
    for (int origin = 0; origin < cascade_.origins; ++origin) {
      if (serves(stage.origin, origin)) move.costs[origin] += cost;
    }
    if (stage.rewrites) {
      labels.swap(seen);
    } else if (has_weigher(stage)) {
      if (at_end) seen.push_back(kEnd);
      list_symbols(move, weigher++, *stage.machines.back(), seen);
    }
  }

  move.target = least(move.costs) < kNever ? number(states) : kStart;
  move.letters = static_cast<uint32_t>(letters_.size());
  letters_.push_back(static_cast<Label>(labels.size()));
  letters_.insert(letters_.end(), labels.begin(), labels.end());
  return move;
}

}  // namespace fst
