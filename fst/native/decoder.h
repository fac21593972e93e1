// From words to their ranked strings. Several words are searched side by side, each in a lane.
#pragma once

#include "front.h"
#include "results.h"
#include "search.h"

namespace fst {

// Holds caches and buffers, so it serves one thread.
class Decoder {
 public:
  Decoder(const Cascade& cascade, bool indexed);

  bool indexed() const { return indexed_; }
  bool is_swollen() const;  // by a search far larger than most
  Front& front() { return front_; }
  Results decode(Span<Labels> words, const Request& request);

 private:
  struct Lane {
    Search search;
    Lattice lattice;
    size_t word;
    float widening;
    uint32_t last_trial;  // in the batch
  };

  bool advance(Lane& lane);
  bool take_next_word(Lane& lane);
  void start(Lane& lane, float widening);
  void rank(const Lane& lane);

  const bool indexed_;
  Front front_;
  MoveTable moves_;
  Batch batch_;
  std::vector<Lane> lanes_;
  std::vector<std::pair<double, const Hypothesis*>> ranking_;

  // The call in hand.
  Span<Labels> words_{};
  size_t next_word_ = 0;
  Request request_{};
  std::vector<Costs> priors_;
  Results results_;
};

}  // namespace fst
