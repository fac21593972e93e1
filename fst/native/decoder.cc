#include "decoder.h"

#include <cmath>

#include "search.h"

namespace fst {
namespace {

constexpr size_t kHead = 5;           // as in fst/engine.py
constexpr float kWidestFactor = 8;    // the beam doubles up to this while too few strings survive
constexpr size_t kForcedWidth = 200;  // hypotheses that spell the target differ only in states

double log_sum(const Costs& costs) {
  double least = *std::min_element(costs.begin(), costs.end()), sum = 0;
  for (float cost : costs) {
    if (cost < kNever) sum += cost == least ? 1 : std::exp(least - cost);
  }
  return sum > 1 ? least - std::log(sum) : least;
}

// As `total_cost` in fst/engine.py.
double total_cost(Span<Results::Entry> entries) {
  double all = 0, head = 0;
  size_t rank = 0;
  for (const Results::Entry& entry : entries) {
    double share = std::exp(entries.first->cost - entry.cost);
    all += share;
    if (++rank == kHead) head = all + 2 * share;
  }
  return rank ? entries.first->cost - std::log(std::max(all, head)) : kNever;
}

}  // namespace

Decoder::~Decoder() = default;

Decoder::Decoder(const Cascade& cascade, bool indexed)
    : origins_(cascade.origins),
      indexed_(indexed),
      readers_(cascade.readers),
      search_(std::make_unique<Search>(cascade, indexed)) {
  for (const auto& machine : cascade.priors) priors_.emplace_back(*machine, indexed);
  for (const auto& machine : cascade.front) front_.emplace_back(*machine);
}

Costs Decoder::priors(Span<Label> word, int origin) {
  Costs costs;
  costs.fill(kNever);
  if (origin != kAllOrigins) {
    costs[origin] = 0;
    return costs;
  }
  for (size_t i = 0; i < priors_.size(); ++i) {
    const Weigher& prior = priors_[i];
    State state = prior.start();
    costs[i] = 0;
    for (Label letter : word) prior.weigh(state, prior.symbol(letter), costs[i]);
    prior.weigh(state, prior.symbol(kEnd), costs[i]);
  }
  if (*std::min_element(costs.begin(), costs.end()) == kNever) {
    std::fill_n(costs.begin(), origins_, 0.0f);
  }
  double total = log_sum(costs);
  for (float& cost : costs) cost = static_cast<float>(cost - total);
  return costs;
}

const Lattice& Decoder::front(Span<Label> word) {
  read_.assign(word.first, word.last);
  bool readable = std::find(word.first, word.last, kEpsilon) == word.last;
  for (const auto& reader : readers_) {
    State state = reader->start();
    readable = readable && reader->rewrite(state, read_, true, buffer_) < kNever;
  }
  word_.assign(read_);
  if (!readable) word_.nodes.clear();
  const Lattice* lattice = &word_;
  for (Composer& composer : front_) lattice = &composer.apply(*lattice);
  return *lattice;
}

void Decoder::decode(Span<Label> word, const Lattice& lattice, const Request& request,
                     Results& results) {
  const size_t n = std::max(request.n, kHead);
  const Costs origins = priors(word, request.origin);
  for (float factor = 1;; factor *= 2) {
    ranking_.clear();
    for (const Hypothesis& found : search_->run(lattice, origins, n, request.beam.widened(factor))) {
      ranking_.emplace_back(log_sum(found.costs), &found);
    }
    if (ranking_.size() >= n || !search_->pruned() || factor >= kWidestFactor) break;
  }
  std::sort(ranking_.begin(), ranking_.end());

  auto& [words, entries, labels] = results;
  const size_t first = entries.size();
  for (auto [cost, found] : ranking_) {
    if (entries.size() - first >= n && cost > entries.back().cost) break;  // ties stay for now
    Results::Entry entry{cost, found->costs, labels.size(), 0, 0};
    search_->append_text(*found, labels);
    entry.last_letter = labels.size();
    if (request.with_steps) search_->append_steps(*found, labels);
    entry.last_step = labels.size();
    entries.push_back(entry);
  }
  std::sort(entries.begin() + first, entries.end(), [text = labels.data()](auto& a, auto& b) {
    if (a.cost != b.cost) return a.cost < b.cost;
    return std::lexicographical_compare(text + a.first_letter, text + a.last_letter,
                                        text + b.first_letter, text + b.last_letter);
  });
  entries.resize(std::min(entries.size(), first + n));
  double total = total_cost({entries.data() + first, entries.data() + entries.size()});
  entries.resize(std::min(entries.size(), first + request.n));
  words.push_back({first, entries.size(), total});
}

double Decoder::force(Span<Label> word, const Lattice& lattice, const Request& request,
                      const Labels& target) {
  Beam open{kNever, kNever, kNever, request.beam.width * kForcedWidth};
  auto& found = search_->run(lattice, priors(word, request.origin), 1, open, &target);
  return found.empty() ? kNever : log_sum(found.front().costs);
}

}  // namespace fst
