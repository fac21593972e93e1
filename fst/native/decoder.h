// From a word to its ranked strings: priors, front, search, and the mixture of origins.
#pragma once

#include "beam.h"
#include "cascade.h"
#include "lattice.h"

namespace fst {

class Search;
class Weigher;
struct Hypothesis;

// The ranked strings of a run of words, kept flat so that a word allocates nothing.
struct Results {
  struct Entry {
    double cost;  // raw, mixed over the origins
    Costs origin_costs;
    size_t first_letter, last_letter, last_step;  // in `labels`, where steps follow letters
  };
  struct Word {
    size_t first, last;  // in `entries`
    double total;        // -log Z
  };

  std::vector<Word> words;
  std::vector<Entry> entries;
  Labels labels;

  void clear() {
    words.clear();
    entries.clear();
    labels.clear();
  }
};

struct Request {
  size_t n;
  int origin;  // or kAllOrigins
  Beam beam;
  bool with_steps;
};

// Holds caches and buffers, so it serves one thread.
class Decoder {
 public:
  Decoder(const Cascade& cascade, bool indexed);
  ~Decoder();

  bool indexed() const { return indexed_; }

  Costs priors(Span<Label> word, int origin);

  // The word's lattice of steps; it lasts until the next call.
  const Lattice& front(Span<Label> word);

  // Adds one word to `results`.
  void decode(Span<Label> word, const Lattice& lattice, const Request& request, Results& results);

  // The raw cost of one string.
  double force(Span<Label> word, const Lattice& lattice, const Request& request,
               const Labels& target);

 private:
  int origins_;
  bool indexed_;
  std::vector<Weigher> priors_;
  const Machines& readers_;
  std::vector<Composer> front_;
  Labels read_, buffer_;
  Lattice word_;
  std::unique_ptr<Search> search_;
  std::vector<std::pair<double, const Hypothesis*>> ranking_;
};

}  // namespace fst
