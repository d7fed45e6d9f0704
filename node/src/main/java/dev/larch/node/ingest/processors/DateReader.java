package dev.larch.node.ingest.processors;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.time.TimeZones;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Reads a date by the first format that fits, in the {@code timezone} and {@code locale} of a processor. */
final class DateReader {
    private static final int TAI_SECONDS_DIGITS = 16;
    private static final long TAI_EPOCH = (1L << 62) + 10;

    private final List<Format> formats;
    private final Function<IngestDocument, String> zone;
    private final Function<IngestDocument, String> locale;

    DateReader(ProcessorOptions options, List<String> formats) {
        this.formats = formats.stream().map(DateReader::format).toList();
        this.zone = options.template(options.text("timezone", "Z"));
        this.locale = options.template(options.text("locale", ""));
    }

    ZonedDateTime read(IngestDocument document, String field) {
        String text = String.valueOf(document.get(field));
        ZoneId zoneId = TimeZones.parse(zone.apply(document));
        Locale language = parseLocale(locale.apply(document));
        RuntimeException last = LarchException.illegalArgument("no format is given");
        for (Format format : formats) {
            try {
                return format.parse(text, zoneId, language, document.arrival()).atZone(zoneId);
            } catch (RuntimeException mismatch) {
                last = mismatch;
            }
        }
        throw ErrorCode.ILLEGAL_ARGUMENT.error("unable to parse date [" + text + "]", last);
    }

    private static Locale parseLocale(String name) {
        if (name.equalsIgnoreCase("ENGLISH")) {
            return Locale.ENGLISH;
        }
        return name.isEmpty() || name.equals("ROOT") ? Locale.ROOT : Locale.forLanguageTag(name.replace('_', '-'));
    }

    private static Format format(String name) {
        return switch (name) {
            case "ISO8601" -> pattern("iso8601");
            case "UNIX" -> (text, _, _, _) -> Instant.ofEpochMilli((long) (Double.parseDouble(text) * 1000));
            case "UNIX_MS" -> (text, _, _, _) -> Instant.ofEpochMilli(Long.parseLong(text));
            case "TAI64N" -> (text, _, _, _) -> parseTai(text.startsWith("@") ? text.substring(1) : text);
            default -> name.matches("[^yuY]*[MLD][^yuY]*") ? inThisYear(name) : pattern(name);
        };
    }

    private static Format pattern(String pattern) {
        DateFormatter formatter = DateFormatter.of(pattern);
        return (text, zone, locale, _) ->
                formatter.withZone(zone).withLocale(locale).parse(text);
    }

    /** A log line's date often has no year. */
    private static Format inThisYear(String pattern) {
        Format withYear = pattern("uuuu~" + pattern);
        return (text, zone, locale, now) -> withYear.parse(now.atZone(zone).getYear() + "~" + text, zone, locale, now);
    }

    private static Instant parseTai(String text) {
        return Instant.ofEpochSecond(
                Long.parseLong(text.substring(0, TAI_SECONDS_DIGITS), 16) - TAI_EPOCH,
                Long.parseLong(text.substring(TAI_SECONDS_DIGITS), 16));
    }

    private interface Format {
        Instant parse(String text, ZoneId zone, Locale locale, Instant now);
    }
}
