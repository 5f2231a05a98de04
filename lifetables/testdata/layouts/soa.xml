<?xml version="1.0" encoding="utf-8"?>
<XTbML>
  <ContentClassification><ContentType tc="4">Insured Lives Mortality</ContentType><TableName>Made-up Table – Male, ANB</TableName></ContentClassification>
  <Table>
    <MetaData><ScalingFactor>0</ScalingFactor><AxisDef><AxisName>Age</AxisName></AxisDef><AxisDef><AxisName>Duration</AxisName></AxisDef></MetaData>
    <Values>
      <Axis t="68"><Axis><Y t="1">0.003</Y><Y t="2">0.005</Y></Axis></Axis>
      <Axis t="69"><Axis><Y t="1">0.004</Y><Y t="2">0.006</Y></Axis></Axis>
    </Values>
  </Table>
  <Table>
    <MetaData><ScalingFactor>0</ScalingFactor><AxisDef><AxisName>Age</AxisName></AxisDef></MetaData>
    <Values><Axis><Y t="70">0.02</Y><Y t="71">0.022</Y><Y t="72">1</Y></Axis></Values>
  </Table>
</XTbML>
