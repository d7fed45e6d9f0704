package dev.larch.script.mustache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import dev.larch.script.ScriptLimits;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MustacheProgramTest {
    private static final Map<String, Object> VALUES = JsonText.parseObject("""
            {"text": "a \\"b\\"", "tags": ["x", "y\\"z"], "user": {"name": "Ann", "ids": [1, 2]}, "a.b": 1, "no": false,
             "rows": [{"id": 1}, {"id": 2}]}""").toJava();

    private static String render(String template) {
        return MustacheProgram.compile("t", template, null, ScriptLimits.DEFAULT)
                .render(VALUES);
    }

    @Test
    void looksUpMapsAndLists() {
        assertThat(render("{{user.name}} {{user.ids.1}} {{tags.size}} {{a.b}} [{{absent}}]"))
                .isEqualTo("Ann 2 2 1 []");
        assertThat(render("{{#rows}}{{id}}{{user.name}},{{/rows}}{{^no}}!{{/no}}{{#tags}}<{{.}}>{{/tags}}"))
                .isEqualTo("1Ann,2Ann,!<x><y\\\"z>");
    }

    @Test
    void valuesStayTextInJson() {
        assertThat(render("{{text}}|{{{text}}}")).isEqualTo("a \\\"b\\\"|a \"b\"");
        assertThat(render("{{#join}}tags{{/join}}")).isEqualTo("x,y\\\"z");
        assertThat(render("{{#toJson}}text{{/toJson}}")).isEqualTo("a \\\"b\\\"");
    }

    @Test
    void hasFunctions() {
        assertThat(render("{{#toJson}} user {{/toJson}};")).isEqualTo("{\"name\":\"Ann\",\"ids\":[1,2]};");
        assertThat(render("{{#join delimiter='||'}}user.ids{{/join delimiter='||'}}"))
                .isEqualTo("1||2");
        assertThat(render("/{{#url}}<{{user.name}} & co>{{/url}}/")).isEqualTo("/%3CAnn+%26+co%3E/");
    }

    @Test
    void reachesNoGetterOrFile() {
        assertThat(render("{{text.class}}{{text.bytes}}{{user.class.name}}")).isEmpty();
        assertThatThrownBy(() -> render("{{>pom.xml}}")).hasMessageContaining("partial templates are not supported");
    }

    @Test
    void refusesBrokenTemplates() {
        for (String template :
                List.of("{{#tags}}", "{{{text}}", "{{}}", "{{/tags}}", "{{#toJson}}{{text}}{{/toJson}}", "{{= =}}")) {
            assertThatThrownBy(() -> render(template))
                    .as(template)
                    .isInstanceOfSatisfying(
                            LarchException.class,
                            error -> assertThat(error.status()).isEqualTo(400));
        }
    }

    @Test
    void boundsNestedSections() {
        ScriptLimits small = new ScriptLimits(100_000, Duration.ofMinutes(1), true, 6);
        MustacheProgram template =
                MustacheProgram.compile("t", "{{#tags}}".repeat(50) + "{{/tags}}".repeat(50), null, small);
        assertThatThrownBy(() -> template.render(VALUES)).hasMessageContaining("writes more than");
    }
}
