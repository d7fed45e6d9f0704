package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** The type {@code attachment}: an object whose fields are extracted from a file that the source holds as base64. */
final class Attachments {
    private static final List<String> TEXT_FIELDS =
            List.of("content", "title", "name", "author", "keywords", "content_type", "language");

    private Attachments() {}

    private static AttachmentReader reader() {
        return Installed.READER.orElseThrow(() -> ErrorCode.MAPPER_PARSING.error(
                "The type [attachment] needs the plugin [larch-attachment], which is not installed on this node"));
    }

    static void requirePlugin() {
        reader();
    }

    /** The definition as that of an object with every field. Elasticsearch 1 named the content after the field itself. */
    static JsonObject asObject(String name, JsonObject definition) {
        JsonObject.Builder defaults = JsonObject.builder()
                .put("date", JsonObject.of("type", "date"))
                .put("content_length", JsonObject.of("type", "integer"));
        TEXT_FIELDS.forEach(field -> defaults.put(field, JsonObject.of("type", "text")));
        JsonObject given = definition.object("fields");
        if (given.has(name) && !TEXT_FIELDS.contains(name)) {
            given = given.without(name).with("content", given.get(name));
        }
        return definition.without("fields").with("properties", defaults.build().deepMerge(given));
    }

    /** The value is base64, or an object that has it as {@code _content}. */
    static JsonObject extract(String path, Json value, Settings settings) {
        JsonFields fields =
                (value instanceof JsonObject object ? object : JsonObject.of("_content", value)).fields(path);
        String content = fields.has("content") ? fields.requiredString("content") : fields.requiredString("_content");
        int maxChars = fields.integer("_indexed_chars", MappingSettings.ATTACHMENT_CHARS.get(settings));
        JsonObject.Builder given = JsonObject.builder();
        for (String key : List.of("name", "content_type", "language")) {
            given.putIfPresent(key, fields.string("_" + key));
        }
        fields.finish();
        byte[] file = Base64.getDecoder().decode(content.replace("\n", "").replace("\r", ""));
        return Json.of(reader().read(file, maxChars)).asObject(path).deepMerge(given.build());
    }

    private static final class Installed {
        static final Optional<AttachmentReader> READER = ServiceLoader.load(
                        AttachmentReader.class, Attachments.class.getClassLoader())
                .findFirst();
    }
}
