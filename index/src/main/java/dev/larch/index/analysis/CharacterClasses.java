package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;

/** The classes of characters that the ngram and char_group tokenizers are configured with. */
final class CharacterClasses {
    private static final int PUNCTUATION = 1 << Character.START_PUNCTUATION
            | 1 << Character.END_PUNCTUATION
            | 1 << Character.OTHER_PUNCTUATION
            | 1 << Character.CONNECTOR_PUNCTUATION
            | 1 << Character.DASH_PUNCTUATION
            | 1 << Character.INITIAL_QUOTE_PUNCTUATION
            | 1 << Character.FINAL_QUOTE_PUNCTUATION;
    private static final int SYMBOLS = 1 << Character.CURRENCY_SYMBOL
            | 1 << Character.MATH_SYMBOL
            | 1 << Character.OTHER_SYMBOL
            | 1 << Character.MODIFIER_SYMBOL;

    /** Unicode's general categories, at the numbers that {@link Character#getType(int)} gives them. */
    private static final List<String> CATEGORIES = List.of(("unassigned uppercase_letter lowercase_letter"
                    + " titlecase_letter modifier_letter other_letter non_spacing_mark enclosing_mark"
                    + " combining_spacing_mark decimal_digit_number letter_number other_number space_separator"
                    + " line_separator paragraph_separator control format - private_use surrogate dash_punctuation"
                    + " start_punctuation end_punctuation connector_punctuation other_punctuation math_symbol"
                    + " currency_symbol modifier_symbol other_symbol initial_quote_punctuation"
                    + " final_quote_punctuation")
            .split(" ", -1));

    private CharacterClasses() {}

    /** Reads {@code token_chars}; with none, every character belongs to a token. */
    static IntPredicate tokenCharacters(PartOptions options) {
        List<String> names = options.list("token_chars");
        IntPredicate any = _ -> names.isEmpty();
        for (String name : Set.copyOf(names)) {
            String lowered = name.toLowerCase(Locale.ROOT).strip();
            if (lowered.equals("custom")) {
                String custom = options.text("custom_token_chars", "");
                if (custom.isEmpty()) {
                    throw LarchException.illegalArgument("Token type: 'custom' requires setting `custom_token_chars`");
                }
                any = any.or(codePoint -> custom.indexOf(codePoint) >= 0);
            } else {
                any = any.or(named(lowered));
            }
        }
        return any;
    }

    /** Reads {@code tokenize_on_chars}: single characters, escapes and names of classes. */
    static IntPredicate separators(PartOptions options) {
        BitSet characters = new BitSet();
        IntPredicate any = characters::get;
        for (String entry : Set.copyOf(options.list("tokenize_on_chars"))) {
            String plain = entry.length() > 1 && entry.startsWith("\\") ? CharFilterTable.unescape(entry) : entry;
            if (plain.isEmpty()) {
                throw options.invalid("cannot have an empty entry in [tokenize_on_chars]");
            } else if (plain.codePointCount(0, plain.length()) == 1) {
                characters.set(plain.codePointAt(0));
            } else {
                any = any.or(named(plain));
            }
        }
        return any;
    }

    private static IntPredicate named(String name) {
        return switch (name) {
            case "letter" -> Character::isLetter;
            case "digit" -> Character::isDigit;
            case "whitespace" -> Character::isWhitespace;
            case "punctuation" -> categories(PUNCTUATION);
            case "symbol" -> categories(SYMBOLS);
            default -> {
                if (!CATEGORIES.contains(name)) {
                    throw LarchException.illegalArgument("Unknown token type: '" + name + "', must be one of [letter,"
                            + " digit, whitespace, punctuation, symbol, custom] or a Unicode category");
                }
                yield categories(1 << CATEGORIES.indexOf(name));
            }
        };
    }

    private static IntPredicate categories(int mask) {
        return codePoint -> (mask >> Character.getType(codePoint) & 1) != 0;
    }
}
