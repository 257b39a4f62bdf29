// Package solver answers "what should go first?" for min sum ordering problems.
//
// With f(S) the cost spent on the items S and g(S) the weight they gain, the
// objective of a chain ∅ = S₀ ⊂ S₁ ⊂ … is the sum of f(Sⱼ)·(g(Sⱼ) − g(Sⱼ₋₁)), and
// an order is the chain of its prefixes. Suppose that tests A, B and C take a
// minute each and reach the lines {1,2,3,4}, {1,2,3} and {5,6}. The order A, C, B
// reaches four lines after one minute and two more after two, so its objective is
// 1·4 + 2·2 = 8.
//
// Each package below this one builds a [Problem] of one family. [Solve] then adds
// the densest block of items, the one with the most weight per cost, until the
// order is whole. The densities met on the way prove a lower bound. After that it
// improves the order and the bound together.
//
// See Happach, Hellerstein and Lidbetter, "A general framework for approximating
// min sum ordering problems".
package solver
