<?xml version="1.0"?>
<!-- A server room overheats. Both cooling trains hang on the same power supply. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="overheating">
      <or>
        <gate name="no-cooling"/>
        <gate name="no-signal"/>
        <basic-event name="relay"/>
      </or>
    </define-gate>
    <define-gate name="no-cooling">
      <and>
        <gate name="train-a"/>
        <gate name="train-b"/>
      </and>
    </define-gate>
    <define-gate name="train-a">
      <or>
        <basic-event name="pump-a"/>
        <basic-event name="valve-a"/>
        <gate name="no-power"/>
      </or>
    </define-gate>
    <define-gate name="train-b">
      <or>
        <basic-event name="pump-b"/>
        <basic-event name="valve-b"/>
        <gate name="no-power"/>
      </or>
    </define-gate>
    <define-gate name="no-power">
      <and>
        <basic-event name="mains"/>
        <basic-event name="generator"/>
      </and>
    </define-gate>
    <define-gate name="no-signal">
      <atleast min="2">
        <basic-event name="sensor-1"/>
        <basic-event name="sensor-2"/>
        <basic-event name="sensor-3"/>
      </atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="sensor"><float value="0.04"/></define-parameter>
    <define-basic-event name="relay"><float value="0.004"/></define-basic-event>
    <define-basic-event name="pump-a"><float value="0.08"/></define-basic-event>
    <define-basic-event name="valve-a"><float value="0.02"/></define-basic-event>
    <define-basic-event name="pump-b"><float value="0.1"/></define-basic-event>
    <define-basic-event name="valve-b"><float value="0.03"/></define-basic-event>
    <define-basic-event name="mains"><float value="0.05"/></define-basic-event>
    <define-basic-event name="generator"><float value="0.15"/></define-basic-event>
    <define-basic-event name="sensor-1"><parameter name="sensor"/></define-basic-event>
    <define-basic-event name="sensor-2"><parameter name="sensor"/></define-basic-event>
    <define-basic-event name="sensor-3"><parameter name="sensor"/></define-basic-event>
  </model-data>
</opsa-mef>
