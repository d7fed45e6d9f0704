package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.miscellaneous.WordDelimiterFilter;
import org.apache.lucene.analysis.miscellaneous.WordDelimiterGraphFilter;
import org.apache.lucene.analysis.miscellaneous.WordDelimiterIterator;
import org.jspecify.annotations.Nullable;

/** Reads the options of the word_delimiter and word_delimiter_graph filters. */
final class WordDelimiters {
    private static final int MIN_TABLE_SIZE = 256;

    private WordDelimiters() {}

    /** The older filter is deprecated in Lucene, but indices name it and its tokens differ. */
    @SuppressWarnings("deprecation")
    static UnaryOperator<TokenStream> create(boolean graph, PartOptions options) {
        int flags = flag(options, "generate_word_parts", true, WordDelimiterGraphFilter.GENERATE_WORD_PARTS)
                | flag(options, "generate_number_parts", true, WordDelimiterGraphFilter.GENERATE_NUMBER_PARTS)
                | flag(options, "catenate_words", false, WordDelimiterGraphFilter.CATENATE_WORDS)
                | flag(options, "catenate_numbers", false, WordDelimiterGraphFilter.CATENATE_NUMBERS)
                | flag(options, "catenate_all", false, WordDelimiterGraphFilter.CATENATE_ALL)
                | flag(options, "split_on_case_change", true, WordDelimiterGraphFilter.SPLIT_ON_CASE_CHANGE)
                | flag(options, "preserve_original", false, WordDelimiterGraphFilter.PRESERVE_ORIGINAL)
                | flag(options, "split_on_numerics", true, WordDelimiterGraphFilter.SPLIT_ON_NUMERICS)
                | flag(options, "stem_english_possessive", true, WordDelimiterGraphFilter.STEM_ENGLISH_POSSESSIVE)
                | flag(options, "ignore_keywords", false, WordDelimiterGraphFilter.IGNORE_KEYWORDS);
        byte[] types = characterTypes(options.lines("type_table"));
        List<String> listed = options.lines("protected_words");
        CharArraySet untouched =
                new CharArraySet(listed == null ? List.of() : listed, options.bool("protected_words_case", false));
        if (!graph) {
            return input -> new WordDelimiterFilter(input, types, flags, untouched);
        }
        boolean adjustOffsets = options.bool("adjust_offsets", true);
        return input -> new WordDelimiterGraphFilter(input, adjustOffsets, types, flags, untouched);
    }

    private static int flag(PartOptions options, String key, boolean fallback, int flag) {
        return options.bool(key, fallback) ? flag : 0;
    }

    private static byte[] characterTypes(@Nullable List<String> rules) {
        if (rules == null) {
            return WordDelimiterIterator.DEFAULT_WORD_DELIM_TABLE;
        }
        Map<Character, Byte> given = new HashMap<>();
        int size = MIN_TABLE_SIZE;
        for (String rule : rules) {
            Map.Entry<String, String> sides = CharFilterTable.splitRule(rule);
            if (sides.getKey().length() != 1) {
                throw LarchException.illegalArgument(
                        "Invalid Mapping Rule : [" + rule + "]. Only a single character is allowed.");
            }
            given.put(sides.getKey().charAt(0), type(sides.getValue(), rule));
            size = Math.max(size, sides.getKey().charAt(0) + 1);
        }
        byte[] types = new byte[size];
        for (int character = 0; character < size; character++) {
            types[character] = given.getOrDefault((char) character, WordDelimiterIterator.getType(character));
        }
        return types;
    }

    private static byte type(String name, String rule) {
        return switch (name) {
            case "LOWER" -> 1;
            case "UPPER" -> 2;
            case "ALPHA" -> WordDelimiterIterator.ALPHA;
            case "DIGIT" -> 4;
            case "ALPHANUM" -> WordDelimiterIterator.ALPHANUM;
            case "SUBWORD_DELIM" -> 8;
            default -> throw LarchException.illegalArgument("Invalid Mapping Rule : [" + rule + "]. Illegal type.");
        };
    }
}
