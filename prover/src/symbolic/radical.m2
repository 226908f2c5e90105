needsPackage "MinimalPrimes";
-- Drops, last first, each generator that the others imply.
irredundant = L -> (for i in reverse toList(0 ..< #L) do (rest := drop(L, {i, i}); if #rest > 0 and L#i % ideal rest == 0 then L = rest); L);
-- `mingens` need not be minimal, so the equations themselves get a chance to serve as generators.
report = F -> (G := flatten entries mingens radical ideal F; a := irredundant G; b := irredundant(F | G); stdio << endl << "radical: " << demark(",", toString \ (if #b < #a then b else a)) << endl << flush;);
