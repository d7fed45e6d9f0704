package dev.larch.node.ingest.processors;

import dev.larch.common.error.LarchException;
import dev.larch.common.unit.ByteSizes;
import dev.larch.node.ingest.patterns.RegexInput;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.charfilter.HTMLStripCharFilter;

/** The processors that change a string, or each string of a list. */
final class TextProcessors {
    private static final int MAX_RESULT_LENGTH = 100 << 20;

    private TextProcessors() {}

    static IngestProcessor eachString(ProcessorOptions options, Function<String, Object> function) {
        FieldChange change = FieldChange.read(options);
        return change.byElement(value -> {
            if (value instanceof String text) {
                return function.apply(text);
            }
            throw LarchException.illegalArgument("field [" + change.field() + "] of type ["
                    + value.getClass().getName() + "] cannot be cast to [java.lang.String]");
        });
    }

    static IngestProcessor substitute(ProcessorOptions options) {
        options.text("field");
        Pattern pattern = options.regex("pattern");
        String replacement = options.text("replacement");
        return eachString(options, text -> {
            Matcher matcher = pattern.matcher(RegexInput.of(text));
            StringBuilder result = new StringBuilder();
            while (matcher.find()) {
                appendReplacement(matcher, result, replacement);
            }
            return matcher.appendTail(result).toString();
        });
    }

    private static void appendReplacement(Matcher matcher, StringBuilder result, String replacement) {
        try {
            matcher.appendReplacement(result, replacement);
        } catch (IndexOutOfBoundsException noSuchGroup) {
            throw LarchException.illegalArgument("[replacement] " + noSuchGroup.getMessage());
        }
        if (result.length() > MAX_RESULT_LENGTH) {
            throw LarchException.illegalArgument(
                    "the result of [gsub] is longer than " + ByteSizes.format(MAX_RESULT_LENGTH));
        }
    }

    static String stripHtml(String text) {
        if (!text.contains("<") || !text.contains(">")) {
            return text;
        }
        try (Reader stripped = new HTMLStripCharFilter(new StringReader(text))) {
            StringWriter result = new StringWriter();
            stripped.transferTo(result);
            return result.toString();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
