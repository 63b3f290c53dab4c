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

  <artifactId>memento-transactions</artifactId>
  <description>Durable transactions, which can be steps of an operation.</description>

  <properties>
    <!-- Where a stack overflows depends on the compiler. -->
    <argLine>${optimizing.jvm}</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.memento</groupId>
      <artifactId>memento-core</artifactId>
    </dependency>
  </dependencies>

  <!-- Built without the typing processor, which would reject what @ReadOnly vouches for here: a body
       may call those methods since their writes wait for the commit. -->
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
