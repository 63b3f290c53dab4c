<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.memento</groupId>
    <artifactId>memento-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>memento-annotation-processor</artifactId>
  <description>Rejects, at compile time, code that would not replay the same way after a crash.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <!-- It exports nothing to users, which leaves the module's own page. -->
          <sourceFileIncludes>
            <include>module-info.java</include>
          </sourceFileIncludes>
          <additionalOptions>--module dev.memento.processor</additionalOptions>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
