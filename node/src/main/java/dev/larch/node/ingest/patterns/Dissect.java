package dev.larch.node.ingest.patterns;

import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A dissect pattern: keys such as {@code %{name}} between literal delimiters. Thread-safe. */
public final class Dissect {
    private static final Pattern KEY = Pattern.compile("%\\{([?+*&]?)([^}]*?)(?:/(\\d{1,9}))?(->)?}");

    private final String pattern;
    private final String appendSeparator;
    private final String lead;
    private final List<Key> keys = new ArrayList<>();

    public Dissect(String pattern, String appendSeparator) {
        this.pattern = pattern;
        this.appendSeparator = appendSeparator;
        List<MatchResult> found = KEY.matcher(pattern).results().toList();
        for (int index = 0; index < found.size(); index++) {
            MatchResult key = found.get(index);
            int next = index + 1 < found.size() ? found.get(index + 1).start() : pattern.length();
            int order = key.group(3) == null ? 0 : Integer.parseInt(key.group(3));
            keys.add(new Key(
                    key.group(1), key.group(2), order, key.group(4) != null, pattern.substring(key.end(), next)));
        }
        if (keys.stream().allMatch(Key::isSkipped)) {
            throw malformed("Unable to find any keys or delimiters.");
        }
        if (!namesWith("*").equals(namesWith("&"))) {
            throw malformed("Found invalid key/reference associations: each '*<key>' needs a matching '&<key>'.");
        }
        this.lead = pattern.substring(0, found.getFirst().start());
    }

    /** The values by field; fails if the text does not fit. */
    public Map<String, String> match(String text) {
        if (!text.startsWith(lead) || text.isEmpty()) {
            throw mismatch(text);
        }
        List<Piece> pieces = new ArrayList<>(keys.size());
        int position = lead.length();
        for (Key key : keys) {
            String delimiter = key.delimiter();
            int end = delimiter.isEmpty() ? text.length() : text.indexOf(delimiter, position);
            if (end < 0 || (delimiter.isEmpty() && pieces.size() < keys.size() - 1)) {
                throw mismatch(text);
            }
            pieces.add(new Piece(key, text.substring(position, end)));
            position = end + delimiter.length();
            while (key.skipsPadding() && !delimiter.isEmpty() && text.startsWith(delimiter, position)) {
                position += delimiter.length();
            }
        }
        return assemble(pieces);
    }

    private Map<String, String> assemble(List<Piece> pieces) {
        pieces.removeIf(piece -> piece.key().isSkipped());
        pieces.sort(Comparator.comparingInt(piece -> piece.key().order()));
        Map<String, String> values = new LinkedHashMap<>();
        Map<String, String> fieldNames = new HashMap<>();
        Set<String> appended = namesWith("+");
        for (Piece piece : pieces) {
            if (piece.key().modifier().equals("*")) {
                fieldNames.put(piece.key().name(), piece.text());
            }
        }
        for (Piece piece : pieces) {
            String name = piece.key().name();
            switch (piece.key().modifier()) {
                case "*" -> {}
                case "&" -> values.put(Objects.requireNonNull(fieldNames.get(name)), piece.text());
                default ->
                    values.merge(
                            name,
                            piece.text(),
                            (old, added) -> appended.contains(name) ? old + appendSeparator + added : added);
            }
        }
        return values;
    }

    private Set<String> namesWith(String modifier) {
        return keys.stream()
                .filter(key -> key.modifier().equals(modifier))
                .map(Key::name)
                .collect(Collectors.toSet());
    }

    private LarchException malformed(String reason) {
        return LarchException.illegalArgument("Unable to parse pattern: " + pattern + " Reason: " + reason);
    }

    private LarchException mismatch(String text) {
        return LarchException.illegalArgument(
                "Unable to find match for dissect pattern: " + pattern + " against source: " + text);
    }

    private record Key(String modifier, String name, int order, boolean skipsPadding, String delimiter) {
        boolean isSkipped() {
            return name.isEmpty() || modifier.equals("?");
        }
    }

    private record Piece(Key key, String text) {}
}
