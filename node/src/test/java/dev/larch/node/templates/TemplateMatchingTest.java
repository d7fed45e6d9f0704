package dev.larch.node.templates;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.text.Wildcards;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TemplateMatchingTest {
    /** Every text of at most that many of the letters. */
    private static List<String> texts(String letters, int length) {
        if (length == 0) {
            return List.of("");
        }
        List<String> texts = new ArrayList<>(List.of(""));
        texts(letters, length - 1).forEach(rest -> letters.chars().forEach(letter -> texts.add((char) letter + rest)));
        return texts;
    }

    @Test
    void twoPatternsOverlapExactlyIfSomeNameMatchesBoth() {
        List<String> names = texts("ab", 6);
        Map<String, Set<String>> matches = new HashMap<>();
        texts("ab*", 4)
                .forEach(pattern -> matches.put(
                        pattern,
                        names.stream()
                                .filter(name -> Wildcards.matches(pattern, name))
                                .collect(Collectors.toSet())));
        matches.forEach((first, ofFirst) ->
                matches.forEach((second, ofSecond) -> assertThat(TemplateMatching.overlap(first, second))
                        .as("%s and %s", first, second)
                        .isEqualTo(!Collections.disjoint(ofFirst, ofSecond))));
    }
}
