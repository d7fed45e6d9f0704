package dev.larch.script.painless.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.BaseStream;
import org.junit.jupiter.api.Test;

class AllowListTest {
    @Test
    void everyListedNameIsAMember() {
        for (Class<?> type : AllowList.classes()) {
            List<String> members = ScriptMembers.declared(type).stream()
                    .map(ScriptMember::name)
                    .toList();
            assertThat(AllowList.rulesFor(type))
                    .filteredOn(rule -> !rule.isEmpty() && !rule.equals("*") && !rule.startsWith("-"))
                    .map(rule -> rule.replaceAll("\\(.*", ""))
                    .filteredOn(name -> !members.contains(name))
                    .as(type.getName())
                    .isSubsetOf(
                            BaseStream.class.isAssignableFrom(type)
                                    ? List.of("asDoubleStream", "asLongStream", "mapToDouble", "mapToInt", "mapToLong")
                                    : List.of());
        }
    }

    @Test
    void nothingLeadsToReflectionFilesThreadsOrGlobalState() {
        Set<String> forbidden = Set.of(
                "getClass",
                "wait",
                "notify",
                "parallel",
                "parallelStream",
                "setDefault",
                "getProperty",
                "getenv",
                "exit",
                "intern",
                "printStackTrace",
                "generate",
                "iterate",
                "getInteger");
        for (Class<?> type : AllowList.classes()) {
            assertThat(type.getName())
                    .doesNotContain("java.io", "java.nio", "java.net", "reflect", "concurrent", "Thread");
            for (ScriptMember member : ScriptMembers.declared(type)) {
                assertThat(member.name()).as(type.getName()).isNotIn(forbidden);
                assertThat(AllowList.allows(member.returnType()))
                        .as(type + "." + member.name())
                        .isTrue();
            }
        }
    }
}
