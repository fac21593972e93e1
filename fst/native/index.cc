#include "index.h"

#include <algorithm>
#include <cstdlib>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace fst {
namespace {

constexpr Label kLargestLabel = 1 << 21;
constexpr size_t kMostCellsEach = 32;  // on average, for a state or an arc

// Look-ups land all over an index, so it pays to have it on large pages.
void* allocate(size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr size_t kPage = 2 << 20;
  if (bytes > kPage / 4) {
    bytes = (bytes + kPage - 1) / kPage * kPage;
    void* memory = std::aligned_alloc(kPage, bytes);
    if (memory) madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
  }
#endif
  return std::malloc(bytes);
}

// The fewest 32-bit words, a power of two, in which the arcs' symbols do not collide.
int32_t bitmap_words(const std::vector<Arc>& arcs, std::vector<uint32_t>& bitmap) {
  for (int32_t words = 1;; words *= 2) {
    bitmap.assign(words, 0);
    uint32_t collisions = 0;
    for (const Arc& arc : arcs) {
      uint32_t &word = bitmap[arc.input >> 5 & (words - 1)], bit = 1u << (arc.input & 31);
      collisions |= word & bit;
      word |= bit;
    }
    if (!collisions) return words;
  }
}

}  // namespace

void Index::Free::operator()(void* memory) const { std::free(memory); }

std::unique_ptr<Index> Index::of(const Machine& machine) {
  auto index = std::make_unique<Index>();
  if (!index->name_symbols(machine)) return nullptr;

  const State states = machine.state_count();
  const size_t most = std::min<size_t>(kMostCellsEach * (states + machine.arc_count()), INT32_MAX);
  std::vector<State> places(states);
  std::vector<int32_t> words(states);
  std::vector<Arc> arcs;
  std::vector<uint32_t> bitmap;
  size_t size = 0;
  for (State state = 0; state < states; ++state) {
    index->list_arcs(machine, state, arcs);
    words[state] = bitmap_words(arcs, bitmap);
    places[state] = static_cast<State>(size);
    size += kBitmap + 2 * words[state] + 3 * arcs.size();
    if (size > most) return nullptr;
  }

  index->start_ = places[machine.start()];
  index->cells_.reset(static_cast<Cell*>(allocate(size * sizeof(Cell))));
  if (!index->cells_) throw std::bad_alloc();
  for (State state = 0; state < states; ++state) {
    Cell* record = &index->cells_[places[state]];
    const Arc* epsilon = machine.epsilon_arc(state);
    record[kWeight].weight = epsilon ? epsilon->weight : kNever;
    record[kTarget].number = epsilon ? places[epsilon->target] : 0;
    index->list_arcs(machine, state, arcs);
    fill(record, words[state], arcs, places);
  }
  return index;
}

bool Index::name_symbols(const Machine& machine) {
  if (machine.largest_input() > kLargestLabel) return false;
  symbols_.assign(machine.largest_input() + 1, kUnknown);
  Label named = symbols_[kEnd] = kUnknown + 1;
  for (State state = 0; state < machine.state_count(); ++state) {
    for (const Arc& arc : machine.arcs(state)) {
      if (symbols_[arc.input] == kUnknown) symbols_[arc.input] = ++named;
    }
  }
  return true;
}

// What a state reads, with symbols for inputs, and its final weight as an arc.
void Index::list_arcs(const Machine& machine, State state, std::vector<Arc>& arcs) const {
  arcs.clear();
  if (machine.final(state) < kNever) arcs.push_back({symbols_[kEnd], 0, machine.final(state), 0});
  for (const Arc& arc : machine.arcs(state)) {
    if (arc.input != kEpsilon) arcs.push_back({symbols_[arc.input], 0, arc.weight, arc.target});
  }
}

void Index::fill(Cell* record, int32_t words, const std::vector<Arc>& arcs,
                 const std::vector<State>& places) {
  record[kLastWord].number = words - 1;
  Cell* bitmap = record + kBitmap;
  auto word_of = [&](const Arc& arc) { return bitmap + 2 * (arc.input >> 5 & (words - 1)); };
  for (int32_t i = 0; i < words; ++i) bitmap[2 * i].bits = 0;
  for (const Arc& arc : arcs) word_of(arc)[0].bits |= 1u << (arc.input & 31);
  for (int32_t i = 0, first = kBitmap + 2 * words; i < words; ++i) {
    bitmap[2 * i + 1].number = first;
    first += 3 * count(bitmap[2 * i].bits);
  }
  for (const Arc& arc : arcs) {
    const Cell* word = word_of(arc);
    Cell* cells = record + word[1].number + 3 * count(word[0].bits & ((1u << (arc.input & 31)) - 1));
    cells[kSymbol].number = arc.input;
    cells[kWeight].weight = arc.weight;
    cells[kTarget].number = places[arc.target];
  }
}

}  // namespace fst
