// A beam search for the best distinct strings that the stages make of a lattice.
//
// It goes from node to node. The caller has it `propose` trials to a batch, weighs the batch, and
// has it `admit` those that pass, until it proposes no more.
#pragma once

#include "batch.h"
#include "beam.h"
#include "lattice.h"
#include "pool.h"

namespace fst {

class Search {
 public:
  explicit Search(const MoveTable& moves) : moves_(moves) {}

  // The lattice must last until the search ends. With a `target`, that is the only text allowed.
  void start(const Lattice& lattice, const Costs& priors, size_t n, const Beam& beam,
             const Labels* target);

  // Returns false, having added nothing, once the search has ended.
  bool propose(Batch& batch);
  void admit(const Trial& trial);

  // Complete hypotheses with distinct texts, in no order.
  const std::vector<Hypothesis>& found() const { return pool_.members(); }

  // Whether any path was left unexplored.
  bool pruned() const { return pruned_; }

  size_t capacity() const { return survivors_.capacity(); }

  void append_text(const Hypothesis& complete, Labels& text) const;
  void append_steps(const Hypothesis& complete, Labels& steps) const;

 private:
  // An edge into a node, with the hypotheses that survived at its source.
  struct Arrival {
    float weight;
    float safest;  // its weight plus the least safe cost among them
    Label step;
    uint32_t first, last;
  };

  // The node into which all the endings arrive.
  static constexpr int32_t kBeyond = -1;

  std::vector<Arrival>& arrivals(int32_t node) { return arrivals_[node - kBeyond]; }
  void depart(uint32_t first);
  void enter_next_node();
  void open_next_band();
  void offer(const Arrival& arrival, Batch& batch) const;
  void assess(Hypothesis& hypothesis) const;
  bool fits_target(const Hypothesis& parent, const Move& move) const;

  const MoveTable& moves_;
  const Lattice* lattice_ = nullptr;
  const Labels* target_ = nullptr;
  size_t n_ = 0;
  Beam beam_{};

  std::vector<Hypothesis> survivors_;  // of every node so far; the first is the root
  std::vector<Hypothesis> enders_;     // those that have yet to take the end of the word
  std::vector<std::vector<Arrival>> arrivals_;
  Pool pool_;
  bool pruned_ = false;

  // How far it has come: the node, the band of safe costs that is being tried, and the arrival.
  int32_t node_ = kBeyond;
  int bands_ = 0;
  float above_ = 0, up_to_ = 0;
  size_t next_arrival_ = 0;
};

}  // namespace fst
