"""Times one small call, and one call with 100,000 normal forms, in the group algebra of F4."""

import random
import time

import lpgb


def main() -> None:
    algebra, rng = lpgb.example("coxeter", "F4"), random.Random(1)
    letters, words = algebra.gens(), []
    for _ in range(100_000):
        word = rng.choice(letters)
        for _ in range(11):
            word = word * rng.choice(letters)
        words.append(word)
    algebra.groebner_basis()
    start = time.perf_counter()
    for word in words[:5000]:
        algebra.reduce(word)
    middle = time.perf_counter()
    algebra.reduce(words)
    print(f"one call: {(middle - start) / 5:.3f} ms; 100,000 words of length 12: {time.perf_counter() - middle:.2f} s")


if __name__ == "__main__":
    main()
