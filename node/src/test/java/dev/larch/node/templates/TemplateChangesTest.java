package dev.larch.node.templates;

import static dev.larch.node.fixtures.States.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.node.fixtures.LoneNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateChangesTest {
    @RegisterExtension
    private final LoneNode lone = new LoneNode();

    private TemplateChanges templates() {
        return lone.node().templates();
    }

    private void composable(String name, String body) {
        templates().put(name, ComposableTemplate.parse(json(body)), false, ChangeTimeouts.DEFAULT);
    }

    private void component(String name, String properties) {
        Template template =
                ComponentTemplate.parse(json("{'template':{'mappings':{'properties':" + properties + "}}}"));
        templates().put(name, template, false, ChangeTimeouts.DEFAULT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            Upper | {'index_patterns':['x']}                                        | must be lower cased
            t     | {'index_patterns':['a b']}                                      | index_pattern [a b]
            t     | {'index_patterns':['*-1']}                                      | have the same priority
            t     | {'index_patterns':['x'], 'composed_of':['none']}                | [none] that do not exist
            t     | {'index_patterns':['x'], 'template':{'settings':{'no_such':1}}} | is invalid
            t     | {'index_patterns':['*'], 'priority':1, 'template':{'settings':{'hidden':true}}} | global templates
            """)
    void aTemplateIsStoredOnlyIfItCouldWork(String name, String body, String reason) {
        composable("logs", "{'index_patterns':['logs-*']}");

        assertThatThrownBy(() -> composable(name, body)).hasMessageContaining(reason);
        assertThat(templates().find(ComposableTemplate.SECTION, List.of())).containsOnlyKeys("logs");
    }

    @Test
    void aComponentCanNeitherBreakNorLeaveTheTemplatesThatUseIt() {
        component("part", "{'user':{'properties':{'id':{'type':'long'}}}}");
        composable(
                "logs",
                "{'index_patterns':['logs-*'], 'composed_of':['part'],"
                        + "'template':{'mappings':{'properties':{'user.name':{'type':'keyword'}}}}}");

        assertThatThrownBy(() -> component("part", "{'user':{'type':'long'}}"))
                .hasMessageContaining("composable template [logs] template after composition");
        assertThatThrownBy(() -> templates().delete(TemplateKind.COMPONENT, "p*", ChangeTimeouts.DEFAULT))
                .hasMessageContaining("still in use by index templates [logs]");
        assertThat(IndexDefinition.typeless(lone.create("logs-1").mappings())
                        .object("properties")
                        .object("user")
                        .object("properties")
                        .keys())
                .containsExactly("id", "name");
    }
}
