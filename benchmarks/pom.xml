<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.macroion</groupId>
    <artifactId>macroion-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>macroion-benchmarks</artifactId>

  <!-- benchmarks/run compiles these sources against the launcher's build. Maven only checks them. -->
  <dependencies>
    <dependency>
      <groupId>org.macroion</groupId>
      <artifactId>macroion-server</artifactId>
    </dependency>
  </dependencies>
</project>
