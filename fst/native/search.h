// A beam search for the best distinct strings that the stages make of a lattice.
#pragma once

#include "beam.h"
#include "lattice.h"
#include "moves.h"
#include "pool.h"

namespace fst {

// Holds caches and buffers, so it serves one thread.
class Search {
 public:
  Search(const Cascade& cascade, bool indexed) : origins_(cascade.origins), moves_(cascade, indexed) {}

  // Complete hypotheses with distinct texts, in no order; they last until the next run.
  // With a `target`, that is the only text allowed.
  const std::vector<Hypothesis>& run(const Lattice& lattice, const Costs& priors, size_t n,
                                     const Beam& beam, const Labels* target = nullptr);

  // Whether the last run left any path unexplored.
  bool pruned() const { return pruned_; }

  void append_text(const Hypothesis& complete, Labels& text) const;
  void append_steps(const Hypothesis& complete, Labels& steps) const;

 private:
  // An edge into a node, with the hypotheses that survived at its source.
  struct Arrival {
    float least;  // its weight plus the cost of the best of them
    float weight;
    Label step;
    uint32_t first, last;
  };

  void depart(const Lattice& lattice, int32_t node, uint32_t first);
  void gather(std::vector<Arrival>& arrivals);
  void extend(uint32_t parent, const Arrival& arrival);
  bool spell(Hypothesis& hypothesis, const Move& move) const;

  int origins_;
  MoveTable moves_;
  Pool pool_;
  std::vector<Hypothesis> survivors_;           // of every node so far; the first is the root
  std::vector<std::vector<Arrival>> arrivals_;  // for each node
  std::vector<Arrival> endings_;
  Beam beam_{};
  const Labels* target_ = nullptr;
  bool pruned_ = false;
};

}  // namespace fst
