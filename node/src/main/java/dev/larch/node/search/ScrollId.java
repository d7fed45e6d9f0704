package dev.larch.node.search;

import dev.larch.common.error.ErrorCode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a client holds of a scroll: where each of its shards is kept open. Any node can continue it. */
record ScrollId(boolean scan, List<Part> parts) {
    /** One shard's search, as its node knows it. */
    record Part(String nodeId, String heldAs) {}

    static ScrollId decode(String text) {
        try {
            String[] words = new String(Base64.getUrlDecoder().decode(text), StandardCharsets.UTF_8).split(" ", -1);
            if (words.length % 2 == 0 || !(words[0].equals("scan") || words[0].equals("sorted"))) {
                throw new IllegalArgumentException("it was not made by a search");
            }
            List<Part> parts = new ArrayList<>();
            for (int index = 1; index < words.length; index += 2) {
                parts.add(new Part(words[index], words[index + 1]));
            }
            return new ScrollId(words[0].equals("scan"), parts);
        } catch (IllegalArgumentException failure) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error("Cannot parse scroll id", failure);
        }
    }

    /** The ids of the parts, by the node that holds them. */
    static Map<String, List<String>> byNode(List<Part> parts) {
        return parts.stream()
                .collect(Collectors.groupingBy(Part::nodeId, Collectors.mapping(Part::heldAs, Collectors.toList())));
    }

    String encode() {
        StringBuilder text = new StringBuilder(scan ? "scan" : "sorted");
        parts.forEach(part -> text.append(' ').append(part.nodeId).append(' ').append(part.heldAs));
        return Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(text.toString().getBytes(StandardCharsets.UTF_8));
    }
}
