package dev.larch.node.ingest.processors;

import dev.larch.common.time.DateFormatter;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.function.Function;

/** The processors that read a date. */
final class DateProcessors {
    private DateProcessors() {}

    static IngestProcessor date(ProcessorOptions options) {
        String field = options.text("field");
        String target = options.text("target_field", "@timestamp");
        DateReader reader = new DateReader(options, options.texts("formats"));
        DateFormatter output = DateFormatter.of(options.text("output_format", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX"));
        return (document, _) -> {
            ZonedDateTime time = reader.read(document, field);
            document.set(target, output.withZone(time.getZone()).format(time.toInstant()));
        };
    }

    /** Sets the index to a date math expression, which is resolved when the document is written. */
    static IngestProcessor indexName(ProcessorOptions options) {
        String field = options.text("field");
        List<String> formats =
                options.has("date_formats") ? options.texts("date_formats") : List.of("yyyy-MM-dd'T'HH:mm:ss.SSSXX");
        DateReader reader = new DateReader(options, formats);
        Function<IngestDocument, String> prefix = options.template(options.text("index_name_prefix", ""));
        Function<IngestDocument, String> rounding = options.template(options.text("date_rounding"));
        Function<IngestDocument, String> nameFormat = options.template(options.text("index_name_format", "yyyy-MM-dd"));
        return (document, _) -> {
            ZonedDateTime time = reader.read(document, field);
            String format = nameFormat.apply(document);
            String zone = time.getZone().equals(ZoneOffset.UTC)
                    ? "UTC"
                    : time.getZone().getId();
            String day = DateFormatter.of(format).withZone(time.getZone()).format(time.toInstant());
            document.set(
                    "_index",
                    "<" + prefix.apply(document) + "{" + day + "||/" + rounding.apply(document) + "{" + format + "|"
                            + zone + "}}>");
        };
    }
}
