#include "lattice.h"

#include <algorithm>
#include <numeric>

namespace fst {
namespace {

constexpr int32_t kNone = -1;
constexpr int32_t kUnfinished = -2;

// Far beyond any word; they keep a bad model from exhausting the stack or the memory.
constexpr int kDeepest = 6000;
constexpr size_t kMostEdges = 1 << 22;

constexpr size_t kManyArcs = 1024;

}  // namespace

void Lattice::assign(const Labels& word) {
  nodes.assign(1, {0, 0, 0});
  edges.clear();
  for (uint32_t i = 0; i < word.size(); ++i) {
    edges.push_back({word[word.size() - 1 - i], 0, static_cast<int32_t>(i)});
    nodes.push_back({i, i + 1, kNever});
  }
}

const Lattice& Composer::apply(const Lattice& input) {
  input_ = &input;
  output_.nodes.clear();
  output_.edges.clear();
  visits_.clear();
  pending_.clear();
  last_visit_.assign(input.nodes.size(), kNone);
  if (!input.nodes.empty()) visit(input.start(), machine_->start(), 0);
  return output_;
}

// A binary search of a great many arcs would wait for memory at every turn.
Span<Arc> Composer::reading(State state, Label label) {
  const Span<Arc> all = machine_->arcs(state);
  const size_t largest = all.size() ? all.last[-1].input : 0;
  if (all.size() < kManyArcs || largest > 4 * all.size()) return machine_->arcs(state, label);
  std::vector<uint32_t>& firsts = firsts_[state];
  if (firsts.empty()) {
    firsts.resize(largest + 2);
    for (const Arc& arc : all) ++firsts[arc.input + 1];
    std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
  }
  if (static_cast<size_t>(label) > largest) return {all.last, all.last};
  return {all.first + firsts[label], all.first + firsts[label + 1]};
}

// The output node for this pair, or kNone if no path from it ends well.
inline int32_t Composer::visit(int32_t node, State state, int depth) {
  for (int32_t at = last_visit_[node]; at != kNone; at = visits_[at].next) {
    if (visits_[at].state != state) continue;
    if (visits_[at].result == kUnfinished) throw FormatError("it gives a lattice with a cycle");
    return visits_[at].result;
  }
  return expand(node, state, depth);
}

int32_t Composer::expand(int32_t node, State state, int depth) {
  if (depth > kDeepest) throw FormatError("it gives too long a lattice");
  size_t this_visit = visits_.size(), first_pending = pending_.size();
  visits_.push_back({state, kUnfinished, last_visit_[node]});
  last_visit_[node] = static_cast<int32_t>(this_visit);

  float final = input_->nodes[node].final + machine_->final(state);
  auto take = [&](const Arc& arc, int32_t next_node, float weight) {
    int32_t target = weight < kNever ? visit(next_node, arc.target, depth + 1) : kNone;
    if (target == kNone) return;
    if (arc.output != kEpsilon) return pending_.push_back({arc.output, weight, target});
    final = std::min(final, weight + output_.nodes[target].final);
    for (Lattice::Edge edge : output_.leaving(target)) {
      pending_.push_back({edge.label, weight + edge.weight, edge.target});
    }
    if (pending_.size() > kMostEdges) throw FormatError("it gives too large a lattice");
  };
  for (const Arc& arc : machine_->arcs(state)) {
    if (arc.input != kEpsilon) break;
    take(arc, node, arc.weight);
  }
  for (Lattice::Edge edge : input_->leaving(node)) {
    for (const Arc& arc : reading(state, edge.label)) {
      take(arc, edge.target, edge.weight + arc.weight);
    }
  }

  if (pending_.size() == first_pending && final == kNever)
    return visits_[this_visit].result = kNone;
  auto& edges = output_.edges;
  uint32_t first = static_cast<uint32_t>(edges.size());
  edges.insert(edges.end(), pending_.begin() + first_pending, pending_.end());
  pending_.resize(first_pending);
  if (edges.size() > kMostEdges) throw FormatError("it gives too large a lattice");
  output_.nodes.push_back({first, static_cast<uint32_t>(edges.size()), final});
  return visits_[this_visit].result = output_.start();
}

}  // namespace fst
