package dev.larch.node.monitoring.summary;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How often something is used, such as a field type or a tokenizer, and by how many indices. */
public record Usage(String name, long count, long indexCount) {
    /** Counts the names that each index uses. The result is in the order of the names. */
    static List<Usage> count(Stream<Stream<String>> namesByIndex) {
        Map<String, Usage> all = new TreeMap<>();
        namesByIndex.forEach(names -> names.collect(Collectors.groupingBy(name -> name, Collectors.counting()))
                .forEach((name, count) -> all.merge(name, new Usage(name, count, 1), Usage::plus)));
        return List.copyOf(all.values());
    }

    private Usage plus(Usage other) {
        return new Usage(name, count + other.count, indexCount + other.indexCount);
    }
}
