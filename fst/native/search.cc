#include "search.h"

namespace fst {
namespace {

constexpr size_t kMostHypotheses = 1 << 22;

float least(const Costs& costs) {
  return std::min(std::min(costs[0], costs[1]), std::min(costs[2], costs[3]));
}

}  // namespace

const std::vector<Hypothesis>& Search::run(const Lattice& lattice, const Costs& priors, size_t n,
                                           const Beam& beam, const Labels* target) {
  beam_ = beam;
  target_ = target;
  pruned_ = false;
  moves_.limit_memory();
  if (arrivals_.size() < lattice.nodes.size()) arrivals_.resize(lattice.nodes.size());
  for (size_t node = 0; node < lattice.nodes.size(); ++node) arrivals_[node].clear();
  endings_.clear();

  Hypothesis root{priors, least(priors), MoveTable::kStart, 0, 0, 0, 0, {}};
  const std::vector<Weigher>& weighers = moves_.weighers();
  for (size_t i = 0; i < weighers.size(); ++i) root.weighers[i] = weighers[i].start();
  survivors_.assign(1, root);
  if (!lattice.nodes.empty()) depart(lattice, lattice.start(), 0);

  size_t width = 2 * n + static_cast<size_t>(std::min<float>(beam.width, kMostHypotheses));
  for (int32_t node = lattice.start() - 1; node >= 0; --node) {
    if (arrivals_[node].empty()) continue;
    pool_.reset(n, lattice.nodes[node].final < kNever ? beam.final_margin : beam.margin);
    gather(arrivals_[node]);
    uint32_t first = static_cast<uint32_t>(survivors_.size());
    pruned_ |= !pool_.select(width, survivors_) || pool_.is_full();
    if (first < survivors_.size()) depart(lattice, node, first);
  }
  pool_.reset(n, kNever);
  gather(endings_);
  return pool_.members();
}

// Offers a node's survivors, from `first` on, to the nodes that follow it.
void Search::depart(const Lattice& lattice, int32_t node, uint32_t first) {
  uint32_t last = static_cast<uint32_t>(survivors_.size());
  const std::vector<Weigher>& weighers = moves_.weighers();
  for (uint32_t at = first; at < last; ++at) {
    for (size_t i = 0; i < weighers.size(); ++i) weighers[i].prefetch(survivors_[at].weighers[i]);
  }
  float best = survivors_[first].cost, final = lattice.nodes[node].final;
  for (Lattice::Edge edge : lattice.leaving(node)) {
    arrivals_[edge.target].push_back({best + edge.weight, edge.weight, edge.label, first, last});
  }
  if (final < kNever) endings_.push_back({best + final, final, kEnd, first, last});
}

// Fills the pool, likeliest first so that its threshold soon falls.
void Search::gather(std::vector<Arrival>& arrivals) {
  std::sort(arrivals.begin(), arrivals.end(),
            [](const Arrival& a, const Arrival& b) { return a.least < b.least; });
  for (const Arrival& arrival : arrivals) {
    if (arrival.least > pool_.threshold()) break;
    for (uint32_t parent = arrival.first; parent < arrival.last; ++parent) {
      if (survivors_[parent].cost + arrival.weight > pool_.threshold()) break;
      extend(parent, arrival);
    }
    if (survivors_.size() + pool_.members().size() > kMostHypotheses) {
      throw std::length_error("the search needs too much memory; narrow the beam");
    }
  }
}

void Search::extend(uint32_t parent, const Arrival& arrival) {
  Hypothesis next = survivors_[parent];
  next.parent = parent;
  next.move = moves_.find(next.writers, arrival.step);
  const Move& move = moves_[next.move];
  const float threshold = pool_.threshold();
  if (next.cost + arrival.weight + move.least > threshold || !spell(next, move)) return;

  const Weigher* weighers = moves_.weighers().data();
  float shared = arrival.weight;
  for (auto [i, symbol] : moves_.probes(move, kAllOrigins)) {
    weighers[i].weigh(next.weighers[i], symbol, shared);
  }
  if (next.cost + shared + move.least > threshold) return;
  const float limit = std::min(threshold + beam_.origin_margin, std::numeric_limits<float>::max());
  for (int origin = 0; origin < origins_; ++origin) {
    float cost = next.costs[origin] + move.costs[origin] + shared;
    for (auto [i, symbol] : moves_.probes(move, origin)) {
      if (cost > limit) break;
      weighers[i].weigh(next.weighers[i], symbol, cost);
    }
    next.costs[origin] = cost > limit ? kNever : cost;
  }
  next.cost = least(next.costs);
  if (next.cost > threshold) return;
  next.writers = move.target;
  if (arrival.step == kEnd) {  // nothing follows, so equal texts must merge
    next.writers = MoveTable::kStart;
    next.weighers = {};
  }
  pool_.add(next);
}

// Adds the move's letters to the text. Returns whether it can still be the target, if any.
bool Search::spell(Hypothesis& hypothesis, const Move& move) const {
  for (Label letter : moves_.letters(move)) {
    if (target_ && (hypothesis.length == target_->size() || (*target_)[hypothesis.length] != letter)) {
      return false;
    }
    uint64_t mixed = (hypothesis.text + static_cast<uint32_t>(letter)) * 0x9E3779B97F4A7C15;
    hypothesis.text = mixed ^ mixed >> 29;
    ++hypothesis.length;
  }
  return !target_ || move.step != kEnd || hypothesis.length == target_->size();
}

void Search::append_text(const Hypothesis& complete, Labels& text) const {
  text.resize(text.size() + complete.length);
  auto end = text.end();
  for (auto* at = &complete; at != survivors_.data(); at = &survivors_[at->parent]) {
    Span<Label> letters = moves_.letters(moves_[at->move]);
    end = std::copy_backward(letters.begin(), letters.end(), end);
  }
}

void Search::append_steps(const Hypothesis& complete, Labels& steps) const {
  size_t first = steps.size();
  for (uint32_t at = complete.parent; at; at = survivors_[at].parent) {
    steps.push_back(moves_[survivors_[at].move].step);
  }
  std::reverse(steps.begin() + first, steps.end());
}

}  // namespace fst
