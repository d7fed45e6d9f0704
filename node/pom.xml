<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.larch</groupId>
    <artifactId>larch</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>larch-node</artifactId>
  <description>The features of a node</description>

  <dependencies>
    <dependency>
      <groupId>dev.larch</groupId>
      <artifactId>larch-cluster</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
