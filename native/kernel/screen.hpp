#pragma once

#include "equations.hpp"

namespace pincer {

/**
 * Whether packages/solver/src/validate-rows.ts would find no fault, told several times as fast. Any arrays
 * may be given. The sources are plain targets, `cost` is empty without epochs, and `used` has an entry for
 * each weight.
 */
bool screenRows(const Matrix<Span>& matrix, Span<Index> cost, const BoundsView& weights, std::uint8_t* used);

}  // namespace pincer
