load common

# usage: finds EXPECTED FILTER MODEL [OPTION]...
finds() {
    is "$1" "$(rmhmodel "${@:3}" </dev/null | jq -c "$2")"
}

# usage: rejects TEXT MODEL [OPTION]...
rejects() {
    refuses 2 "$1" rmhmodel "${@:2}" -w unit
}

@test "the reach is the largest radius that acts" {
    finds 0.7 .reach 'strauss(beta=2,gamma=0.2,r=0.7)'
    finds 0.3 .reach 'straush(beta=2,gamma=1,r=0.7,hc=0.3)'
    finds 2 .reach 'lookup(beta=2,r=[1,2,3],h=[0,2,1])'
    finds 3 .reach 'straussm(beta=1,gamma=[[0.5,1],[1,0.5]],radii=[[3,9],[9,null]])'
    finds 6 .reach 'penttinen(beta=1,gamma=0.5,r=1) * badgey(gamma=[2,2],r=[1,3],sat=1)'
    finds 5 .reach 'lennard(beta=1,sigma=2,epsilon=1)'
    finds '[null,6325]' '[.reach, (.expand * 1000 | round)]' 'sftcr(beta=1,sigma=0.1,kappa=0.5)'
}

@test "the findings give rmh's defaults" {
    filter='[.poisson, .stationary, .expand, .will_expand, .control.periodic, .control.nrep]'
    finds '[true,true,0,false,false,500000]' "$filter" 'strauss(beta=2,gamma=1,r=1)'
    finds '[false,true,2,true,true,1600000]' "$filter" 'strauss(beta=2,gamma=0,r=1)' -w square:36
    finds '[false,true,2,true,false,500000]' "$filter" 'strauss(beta=2,gamma=0,r=1)' -w disc:1
    finds '[false,false,0,false,false,500000]' "$filter" 'strauss(beta=2,gamma=0,r=1)' --trend x
    finds 3 '.expand * 1e6 | round / 1e6' 'sftcr(beta=1,sigma=0.1,kappa=0.5)' --m 3 --epsilon 1e-4
    finds '[3,[-3,4]]' '[.expand, .control.window.xrange]' 'strauss(beta=2,gamma=0,r=1)' --expand distance=3
    finds '[null,true,[-0.5,1.5]]' '[.expand, .will_expand, .control.window.xrange]' 'poisson(beta=1)' --expand area=4
    finds null .window 'poisson(beta=1)'
}

@test "the JSON reads back, with its types, trend and window" {
    model='multihard(beta=[30,20],hradii=[[0.1,NA],[NA,0.05]])*geyer(gamma=0.5,r=0.1,sat=Inf)'
    options=(--types 'a,"b,c"' --trend 'k*sin(x)/x,ifelse(m=="a",1,2)' --trendmax 3 -D k=2 -w square:2)
    rmhmodel "$model" "${options[@]}" >model.json
    is "$(<model.json)" "$(rmhmodel @- <model.json)"
    rmh "$model" "${options[@]}" --nrep 500 -s 1 -f csv -q >direct
    rmh @model.json --nrep 500 -s 1 -f csv -q </dev/null | same - direct
    finds '[[0,1],["1"],["x","y"]]' '[.window.xrange, .trend, .types]' @model.json -w unit --trend 1 --types x,y
    finds '[0,5]' .window.yrange '{"cif":"poisson","par":{"beta":1},"w":[0,1,0,5]}'
}

@test "a model serves as a window" {
    rmhmodel 'poisson(beta=1)' -w 0,2,0,3 >model.json
    runifpoint 1 -w model.json | satisfies '.window.yrange == [0, 3]'
    runifpoint 1 <model.json | satisfies '.window.yrange == [0, 3]'
}

@test "a model that does not exist is refused by name" {
    rejects 'strauss: the process does not exist, as gamma above 1' 'strauss(beta=2,gamma=1.1,r=1)'
    rejects 'straush: the process does not exist' 'straush(beta=2,gamma=1.1,r=1,hc=0)'
    rejects 'triplets: the process does not exist' 'triplets(beta=2,gamma=1.1,r=1)'
    rejects 'geyer: the process does not exist' 'geyer(beta=2,gamma=1.1,r=1,sat=inf)'
    rejects 'badgey: the process does not exist' 'badgey(beta=2,gamma=[0.9,2],r=[1,2],sat=[1,Inf])'
    rejects 'lookup: the process does not exist' 'lookup(beta=2,r=[1,2],h=[0.5,2])'
    rejects 'fiksel: the process does not exist' 'fiksel(beta=2,r=1,hc=0,kappa=1,a=1)'
    rejects 'of the same type' 'straushm(beta=1,gamma=[[1,2],[2,1]],iradii=[[2,2],[2,2]],hradii=[[0,1],[1,0]])'
    finds 1 .reach 'strauss(beta=2,gamma=1.1,r=1)*hardcore(hc=0.1)'
}

@test "bad parameters are refused by name" {
    rejects 'no interaction "straus"; there are areaint' 'straus(beta=1)'
    rejects 'strauss has no parameter "gama"; it takes beta, gamma, r' 'strauss(beta=1,gama=1,r=1)'
    rejects 'strauss: r is missing' 'strauss(beta=1,gamma=1)'
    rejects 'strauss: beta is missing' 'strauss(gamma=1,r=1)'
    rejects 'hc is given twice' 'hardcore(beta=1,hc=1,hc=2)'
    rejects 'hc is -1, but cannot be negative' 'hardcore(beta=1,hc=-1)'
    rejects 'hc must be one number' 'hardcore(beta=1,hc=[1,2])'
    rejects 'hc must be finite' 'hardcore(beta=1,hc=1e999)'
    rejects 'kappa is 1, but must be below 1' 'sftcr(beta=1,sigma=1,kappa=1)'
    rejects 'r must rise' 'lookup(beta=1,r=[2,1],h=[0,0])'
    rejects 'h has size 1, but r has size 2' 'lookup(beta=1,r=[1,2],h=0)'
    rejects 'hradii must be symmetric, but [1,2]' 'multihard(beta=1,hradii=[[1,2],[3,1]])'
    rejects 'at [2,2]: hradii is 3' 'straushm(beta=1,gamma=[[0,0],[0,0]],iradii=[[2,2],[2,2]],hradii=[[1,1],[1,3]])'
    rejects 'beta is for 3 types, but the model has 2' 'multihard(beta=[1,2,3],hradii=[[1,2],[2,1]])'
    rejects '--types has "a" twice' 'poisson(beta=1)' --types a,a
    rejects '--trend has 2 items' 'poisson(beta=1)' --trend 1,2
}

@test "bad syntax is refused, with its place" {
    rejects 'expected a model such as' strauss
    rejects 'poisson: expected NAME=VALUE at "1)"' 'poisson(1)'
    rejects 'poisson: beta: expected a number at "x)"' 'poisson(beta=x)'
    rejects 'expected a comma or ) at the end' 'poisson(beta=1'
    rejects 'expected * or nothing more at "+a"' 'poisson(beta=1)+a'
    rejects 'not square' 'multihard(beta=1,hradii=[[1,2]])'
    rejects 'rows differ in length' 'multihard(beta=1,hradii=[[1,2],[2]])'
    echo '{"cif":"poisson","par":{"beta":1},"trned":"x"}' >model.json
    refuses 1 'model.json: a model has no member "trned"' rmhmodel @model.json -w unit
    echo '{"cif":["poisson","poisson"],"par":{"beta":1}}' >model.json
    refuses 1 'cif and par differ in length' rmhmodel @model.json -w unit
    refuses 1 'absent.json: No such file' rmhmodel @absent.json -w unit
}
