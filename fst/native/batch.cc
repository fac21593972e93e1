#include "batch.h"

namespace fst {
namespace {

// Inlined and not unrolled, each loop over the origins becomes a few vector instructions.
template <class Compute>
Costs for_origins(Compute compute) {
  Costs costs;
#ifdef __GNUC__
#pragma GCC unroll 1
#endif
  for (int i = 0; i < kMaxOrigins; ++i) costs[i] = compute(i);
  return costs;
}

Costs bounds(const Trial& trial) {
  return for_origins([&](int i) { return trial.costs[i] + trial.due[i]; });
}

}  // namespace

template <class Passes>
void Batch::sift(Passes passes) {
  Trial* trials = trials_.data();
  uint32_t* kept = passing_.data();
  for (uint32_t number : passing()) {
    *kept = number;
    kept += passes(trials[number]);
  }
  passing_count_ = static_cast<uint32_t>(kept - passing_.data());
}

Span<uint32_t> Batch::weigh(float origin_margin) {
  take_moves();
  for (Turn turn : {Turn::kFirst, Turn::kOthers}) {
    if (!walk(turn, origin_margin)) continue;
    sift([origin_margin](Trial& trial) {
      const Costs lowest = bounds(trial), costs = trial.costs;
      const float limit = trial.threshold + origin_margin;
      trial.costs = for_origins([&](int i) { return costs[i] + (lowest[i] > limit ? kNever : 0); });
      return least(lowest) <= trial.threshold;
    });
  }
  walk(Turn::kText, origin_margin);
  sift([](const Trial& trial) { return least(trial.costs) <= trial.threshold; });
  return passing();
}

void Batch::take_moves() {
  passing_.resize(passing_count_ = size_);
  std::iota(passing_.begin(), passing_.end(), 0);
  for (Trial *trial = trials_.data(), *end = trial + size_; trial != end; ++trial) {
    trial->move = moves_.find(trial->parent->writers, trial->step);
    prefetch(&moves_[trial->move]);
  }
  sift([this](Trial& trial) {
    const Hypothesis& parent = *trial.parent;
    const Move& move = moves_[trial.move];
    prefetch(trial.symbols = moves_.symbols(move));
    const float weight = trial.weight;
    trial.costs = for_origins([&](int i) { return parent.costs[i] + move.costs[i] + weight; });
    trial.due = for_origins([&](int i) {
      const float risk = parent.risks[i];
      return parent.stays[i] & move.first_bits[i] ? 0 : risk;
    });
    trial.weighers = parent.weighers;
    return least(bounds(trial)) <= trial.threshold;
  });
}

// Returns whether it is any weigher's turn.
bool Batch::walk(Turn turn, float origin_margin) {
  const auto& weighers = moves_.weighers();
  auto is_due = [turn](const StageWeigher& weigher) { return weigher.turn == turn; };
  if (std::none_of(weighers.begin(), weighers.end(), is_due)) return false;
  Trial* trials = trials_.data();
  std::array<Span<Walks::Walk>, kMaxWeighers> walks{};
  walks_.reset(passing_count_ * weighers.size());
  for (size_t i = 0; i < weighers.size(); ++i) {
    auto add = [&](auto spent) {
      return walks_.add(weighers[i], passing(), [=](uint32_t number) {
        const Trial& trial = trials[number];
        const Label* symbols = trial.symbols + trial.symbols[i];
        return Walks::Start{trial.weighers[i], symbols, trial.threshold - spent(trial)};
      });
    };
    const int origin = weighers[i].origin;
    if (!is_due(weighers[i])) continue;
    walks[i] = origin == kAllOrigins
                   ? add([](const Trial& trial) { return least(trial.costs); })
                   : add([=](const Trial& trial) { return trial.costs[origin] - origin_margin; });
  }
  walks_.finish();
  for (size_t i = 0; i < weighers.size(); ++i) {
    const int origin = weighers[i].origin;
    for (const Walks::Walk& walk : walks[i]) {
      Trial& trial = trials[walk.owner];
      trial.weighers[i] = walk.state;
      const float outcomes[] = {kNever, walk.cost}, cost = outcomes[walk.cost < walk.budget];
      if (origin == kAllOrigins) {
        for (float& each : trial.costs) each += cost;
      } else {
        trial.costs[origin] += cost;
      }
    }
  }
  return true;
}

}  // namespace fst
