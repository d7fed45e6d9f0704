package dev.larch.attachment;

import dev.larch.common.error.ErrorCode;
import dev.larch.index.mapping.AttachmentReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.tika.Tika;
import org.apache.tika.exception.TikaException;
import org.apache.tika.exception.ZeroByteFileException;
import org.apache.tika.metadata.Metadata;
import org.apache.tika.metadata.TikaCoreProperties;

/** Extracts text and metadata with Apache Tika. */
public final class TikaReader implements AttachmentReader {
    private static final Map<String, String> METADATA = Map.of(
            "title", TikaCoreProperties.TITLE.getName(),
            "author", TikaCoreProperties.CREATOR.getName(),
            "keywords", TikaCoreProperties.SUBJECT.getName(),
            "date", TikaCoreProperties.CREATED.getName(),
            "language", TikaCoreProperties.LANGUAGE.getName(),
            "content_type", Metadata.CONTENT_TYPE);

    @Override
    public Map<String, Object> read(byte[] content, int maxChars) {
        Metadata metadata = new Metadata();
        Map<String, Object> found = new LinkedHashMap<>();
        try {
            found.put(
                    "content",
                    Parsers.TIKA
                            .parseToString(new ByteArrayInputStream(content), metadata, maxChars)
                            .strip());
        } catch (ZeroByteFileException _) {
            found.put("content", "");
        } catch (IOException | TikaException failure) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "the text of the attachment could not be extracted: " + failure.getMessage());
        }
        METADATA.forEach((name, key) -> {
            String value = metadata.get(key);
            if (value != null) {
                found.put(name, value);
            }
        });
        found.put("content_length", content.length);
        return found;
    }

    /** Loading the parsers takes a second, so it waits for the first attachment. */
    private static final class Parsers {
        static final Tika TIKA = new Tika();
    }
}
