// A fixed-size cache of what a machine does with a (state, label). Newer entries evict older.
#pragma once

#include <cstdlib>
#include <memory>

#include "machine.h"

namespace fst {

template <class Value>
class Memo {
 public:
  explicit Memo(const Machine& machine) {
    while (mask_ < kLargestMask && mask_ < 8 * machine.arc_count()) mask_ = 2 * mask_ + 1;
    // Pages from calloc cost nothing until they are used, which keeps a one-word run short.
    entries_.reset(static_cast<Entry*>(std::calloc(mask_ + 1, sizeof(Entry))));
    if (!entries_) throw std::bad_alloc();
  }

  template <class Compute>
  Value get(State state, Label label, Compute compute) {
    uint64_t row = static_cast<uint64_t>(state) + 1;  // so that no key is 0, which means empty
    uint64_t key = row << 32 | static_cast<uint32_t>(label);
    // A state's labels are neighbours, as they are asked for together.
    Entry& entry = entries_[((row * 0x9E3779B97F4A7C15 >> 40) + label) & mask_];
    if (entry.key != key) entry = {key, compute()};
    return entry.value;
  }

 private:
  static constexpr size_t kLargestMask = (1 << 16) - 1;
  struct Entry {
    uint64_t key;
    Value value;
  };
  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };

  size_t mask_ = 255;
  std::unique_ptr<Entry[], Free> entries_;
};

}  // namespace fst
