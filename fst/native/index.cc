#include "index.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "hints.h"

namespace fst {
namespace {

constexpr Label kLargestLabel = 1 << 21;
constexpr size_t kMostCells = 1 << 24;

// Calls `visit(label, weight, target)` for all that a state reads, kEnd included.
template <class Visit>
void for_each_reading(const Machine& machine, State state, Visit visit) {
  if (machine.final(state) < kNever) visit(kEnd, machine.final(state), state);
  for (const Arc& arc : machine.labelled_arcs(state)) visit(arc.input, arc.weight, arc.target);
}

// Whether a state's labels are in the order of their bits, as they are if they share a page.
bool is_in_bit_order(const Machine& machine, State state) {
  const Span<Arc> arcs = machine.labelled_arcs(state);
  if (!arcs.size()) return true;
  const Label first = arcs.first->input, last = arcs.last[-1].input;
  return first >> 5 == last >> 5 && bit_of(first) != bit_of(kEnd);
}

}  // namespace

void Index::Free::operator()(void* memory) const { std::free(memory); }

std::unique_ptr<Index> Index::of(const Machine& machine) {
  auto index = std::make_unique<Index>();
  if (!index->number_pages(machine)) return nullptr;

  const State states = machine.state_count();
  std::vector<State> places(states);
  std::vector<uint16_t> words(states);
  size_t size = 0;
  for (State state = 0; state < states; ++state) {
    places[state] = static_cast<State>(size);
    words[state] = static_cast<uint16_t>(index->count_words(machine, state));
    size +=
        1 + words[state] + machine.labelled_arcs(state).size() + (machine.final(state) < kNever);
    if (size > kMostCells) return nullptr;
  }

  index->start_ = places[machine.start()];
  index->sink_ = machine.sink() < 0 ? machine.sink() : places[machine.sink()];
  index->cells_.reset(static_cast<Cell*>(allocate_for_lookups(size * sizeof(Cell))));
  if (!index->cells_) throw std::bad_alloc();
  for (State state = 0; state < states; ++state) index->fill(machine, state, words[state], places);
  return index;
}

bool Index::number_pages(const Machine& machine) {
  if (machine.largest_input() > kLargestLabel) return false;
  pages_.assign((machine.largest_input() >> 5) + 1, kNoPage);
  if (pages_.size() <= kNoPage) {
    std::iota(pages_.begin(), pages_.end(), 0);
    return true;
  }
  pages_[kEnd >> 5] = 0;
  for (State state = 0; state < machine.state_count(); ++state) {
    for (const Arc& arc : machine.arcs(state)) pages_[arc.input >> 5] = 0;
  }
  size_t used = 0;
  for (uint8_t& page : pages_) {
    if (page != kNoPage) page = static_cast<uint8_t>(used++);
  }
  return used <= kNoPage;
}

// The fewest words, a power of two, in which a state's symbols do not collide.
uint32_t Index::count_words(const Machine& machine, State state) const {
  if (is_in_bit_order(machine, state)) return 1;
  uint32_t bitmap[kNoPage + 1];
  for (uint32_t words = 1;; words *= 2) {
    bitmap[0] = 0;
    std::fill_n(bitmap + 1, words - 1, 0);
    uint32_t collisions = 0;
    for_each_reading(machine, state, [&](Label label, float, State) {
      uint32_t& bits = bitmap[pages_[label >> 5] & (words - 1)];
      collisions |= bits & bit_of(label);
      bits |= bit_of(label);
    });
    if (!collisions) return words;
  }
}

void Index::fill(const Machine& machine, State state, uint32_t words,
                 const std::vector<State>& places) {
  auto link = [&](float weight, State target, uint32_t tag) {
    return Link{weight, static_cast<uint32_t>(places[target]) << 8 | tag};
  };
  Cell* record = &cells_[places[state]];
  const Arc* epsilon = machine.epsilon_arc(state);
  record->link = link(epsilon ? epsilon->weight : kNever, epsilon ? epsilon->target : 0, words - 1);

  if (is_in_bit_order(machine, state)) {
    uint32_t bits = 0;
    Cell* cell = record + 1;
    for_each_reading(machine, state, [&](Label label, float weight, State target) {
      bits |= bit_of(label);
      (++cell)->link = link(weight, target, pages_[label >> 5]);
    });
    record[1].word = {bits, 1};
    return;
  }
  auto word_of = [&](Label label) -> Word& {
    return record[1 + (pages_[label >> 5] & (words - 1))].word;
  };
  for (uint32_t i = 1; i <= words; ++i) record[i].word = {0, words};
  for_each_reading(machine, state,
                   [&](Label label, float, State) { word_of(label).bits |= bit_of(label); });
  for (uint32_t i = 1; i < words; ++i) {
    record[i + 1].word.before = record[i].word.before + count(record[i].word.bits);
  }
  for_each_reading(machine, state, [&](Label label, float weight, State target) {
    const auto [bits, before] = word_of(label);
    Cell& cell = record[before + count(bits << (~label & 31))];
    cell.link = link(weight, target, pages_[label >> 5]);
  });
}

}  // namespace fst
